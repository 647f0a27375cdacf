import { scriptSuite } from '../../support/script-suite.js';

scriptSuite(() => process.execPath);
