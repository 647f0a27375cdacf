import type { Layout } from '../../core/logger/types.js';
import { hasOwn } from '../../core/support/has-own.js';
import type { RenderError } from '../../core/text/render-error.js';
import { simpleLayout } from '../../core/text/simple-layout.js';
import { jsonLayout } from '../../layouts/json-layout.js';
import { patternLayout } from '../../layouts/pattern-layout.js';
import { construct, factoryFor, unsupportedClass } from '../classes/construct.js';
import type { Host } from '../host.js';
import type { Component } from './component.js';

/** The pattern that each layout has when the file gives none. */
const LAYOUT_PATTERNS: Record<string, string> = {
  PatternLayout: '%m%n',
  EnhancedPatternLayout: '%m%n',
  SimpleLayout: '%p - %m%n',
  TTCCLayout: '%r [%t] %p %c %x - %m%n',
};

export const defaultLayout = ({ layoutOptions: { renderError } }: Host): Layout =>
  simpleLayout({ renderError });

export function readLayout(layout: Component, host: Host): Layout {
  if (factoryFor(layout, host)) return construct<Layout>(layout, host, 'a layout') ?? defaultLayout(host);
  const { type } = layout;
  if (type === 'JsonLayout') return jsonLayout({ renderError: host.layoutOptions.renderError });
  const preset = hasOwn(LAYOUT_PATTERNS, type) ? LAYOUT_PATTERNS[type] : undefined;
  if (type && !preset) {
    layout.skip();
    unsupportedClass('layout', layout);
    return defaultLayout(host);
  }
  const pattern = layout.parameter('ConversionPattern').checked(patternLayout) ?? preset;
  return pattern ? patternLayout(pattern, host.layoutOptions) : defaultLayout(host);
}

/** Log4j's own two renderers print what layouts here do without one. */
export function readRenderer(renderer: Component, host: Host): RenderError | undefined {
  if (factoryFor(renderer, host)) return construct(renderer, host, 'a renderer');
  if (!/^((Default|Enhanced)ThrowableRenderer)?$/.test(renderer.type)) unsupportedClass('renderer', renderer);
  renderer.skip();
}
