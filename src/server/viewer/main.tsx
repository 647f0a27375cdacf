import { render } from 'preact';
import { App } from './app.js';
import { FAVICON } from './ui/icon.js';

document.head.append(Object.assign(document.createElement('link'), { rel: 'icon', href: FAVICON }));
render(<App />, document.getElementById('app') as HTMLElement);
