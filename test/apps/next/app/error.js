'use client';
import { useEffect } from 'react';
import { getLogger } from 'stowlog';

export default function ErrorPage({ error }) {
  useEffect(() => {
    // One with a digest is the server's, which has logged it.
    if (!error.digest) getLogger('react').errorException(error);
  }, [error]);
  return <p role="alert">Something went wrong.</p>;
}
