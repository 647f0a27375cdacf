import { render } from 'preact';

render(<h1>stowlog</h1>, document.getElementById('app') as HTMLElement);
