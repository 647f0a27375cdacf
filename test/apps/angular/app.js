import { Component, inject, NgZone } from '@angular/core';
import { getLogger } from 'stowlog';

export const App = Component({
  selector: '#app',
  template: `
    <button id="log" (click)="log()"></button>
    <button id="handler" (click)="fail('handler')"></button>
    <button id="timer" (click)="failLater('timer')"></button>
    <button id="outside" (click)="failOutside()"></button>`,
})(
  class {
    zone = inject(NgZone);

    ngDoCheck() {
      globalThis.checks = (globalThis.checks ?? 0) + 1;
    }

    log() {
      getLogger('shop.Cart').info('Clicked');
    }

    fail(place) {
      throw new Error(`Failed in ${place}`);
    }

    failLater(place) {
      setTimeout(() => this.fail(place));
    }

    failOutside() {
      this.zone.runOutsideAngular(() => this.failLater('outside'));
    }
  },
);
