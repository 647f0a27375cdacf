import { NextResponse } from 'next/server';
import { withLogging } from 'stowlog/edge';

export const config = { matcher: '/account/:path*' };

export default withLogging(
  (request) =>
    request.cookies.has('session') ? NextResponse.next() : new Response('Sign in', { status: 401 }),
  { requests: true },
);
