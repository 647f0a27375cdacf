import 'zone.js';
import '@angular/compiler';
import '../logging.js';
import { ErrorHandler, provideZoneChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { getLogger } from 'stowlog';
import { App } from './app.js';

class LoggingErrorHandler extends ErrorHandler {
  handleError(error) {
    getLogger('angular').errorException(error);
    super.handleError(error); // prints it
  }
}

bootstrapApplication(App, {
  providers: [
    provideZoneChangeDetection(),
    { provide: ErrorHandler, useFactory: () => new LoggingErrorHandler() },
  ],
});
