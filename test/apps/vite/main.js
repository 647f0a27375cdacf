import { startLogging } from 'stowlog/app';
import { openShop } from './shop.js';

startLogging({ url: import.meta.env.VITE_LOG_URL, app: 'shop', version: '1.0.0' });

openShop();
import.meta.hot?.accept();
