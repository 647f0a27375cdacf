/** The origin of `stowlog serve`. The build fills it in. */
declare const LOG_SERVER: string;
