import { devConsole } from 'stowlog';
import { startLogging } from 'stowlog/app';
import { openStorefront } from './storefront.ts';

startLogging({ url: `${LOG_SERVER}/logs`, app: 'tea-shop', version: '2.1.0', appenders: [devConsole()] });

openStorefront();
