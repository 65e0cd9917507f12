// The editor's colours, for canvases, which cannot use CSS variables.
import { color } from 'chart.js/helpers';
import { PALETTES } from '../src/results/analysis/palette';
import type { Mark } from '../src/results/analysis/plot';

export interface Theme {
  runs: string[];
  ink: string;
  muted: string;
  background: string;
  tooltip: string;
  border: string;
  font: string;
  highContrast: boolean;
}

let cached: Theme | undefined;

export function theme(): Theme {
  if (cached) return cached;
  const style = getComputedStyle(document.body);
  const variable = (name: string): string => style.getPropertyValue(`--vscode-${name}`).trim();
  const is = (kind: string): boolean => document.body.classList.contains(`vscode-${kind}`);
  const ink = variable('foreground') || style.color;
  const background = variable('editor-background') || 'white';
  return (cached = {
    runs: is('light') || is('high-contrast-light') ? PALETTES.light : PALETTES.dark,
    ink,
    muted: variable('descriptionForeground') || ink,
    background,
    tooltip: variable('editorHoverWidget-background') || background,
    border: variable('editorHoverWidget-border') || ink,
    font: style.fontFamily,
    highContrast: is('high-contrast') || is('high-contrast-light'),
  });
}

export function watchTheme(redraw: () => void): void {
  const observer = new MutationObserver(() => {
    cached = undefined;
    redraw();
  });
  observer.observe(document.body, { attributeFilter: ['class', 'data-vscode-theme-id'] });
  observer.observe(document.documentElement, { attributeFilter: ['style'] });
}

export function paint(colour: Mark['colour'], opacity = 1): string {
  const { runs, ink } = theme();
  if (typeof colour === 'number') return translucent(runs[colour], opacity);
  return translucent(ink, colour === 'faint' ? 0.5 * opacity : opacity);
}

function translucent(colour: string, opacity: number): string {
  return (opacity < 1 && color(colour).alpha(opacity).rgbString()) || colour;
}
