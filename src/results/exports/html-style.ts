import { PALETTES } from '../analysis/palette';

const colours = (palette: string[]): string => palette.map((colour, index) => `--run-${index}: ${colour};`).join(' ');

export const REPORT_STYLE = `
:root { color-scheme: light dark; --ink: #24292f; --faint: #8c959f; --muted: #59636e; --rule: #e2e6ea; --page: #fff;
  ${colours(PALETTES.light)} }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #d8dde3; --faint: #768390; --muted: #9ea7b1; --rule: #33383f; --page: #1b1e22; ${colours(PALETTES.dark)} }
}
body { max-width: 1080px; margin: 32px auto; padding: 0 20px; background: var(--page); color: var(--ink);
  font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0 0 12px; font-size: 22px; }
h2 { margin: 28px 0 10px; padding-bottom: 4px; border-bottom: 1px solid var(--rule); font-size: 16px; }
h3 { margin: 16px 0 6px; font-size: 14px; }
math { font-family: 'Cambria Math', 'STIX Two Math', 'Latin Modern Math', 'DejaVu Math TeX Gyre', math; font-size: 17px; }
.verdict { padding: 8px 12px; border-left: 3px solid var(--faint); background: color-mix(in srgb, var(--faint) 10%, transparent); }
.verdict.proven { border-color: var(--run-2); }
.note, figcaption, dt { color: var(--muted); font-size: 13px; }
figure { margin: 0 0 16px; break-inside: avoid; }
.plots { display: flex; flex-wrap: wrap; gap: 8px 12px; }
.plots > div { display: grid; grid-template-columns: minmax(0, auto); align-content: start; }
.plots h3 { margin: 0; text-align: center; }
.plots svg { max-width: 100%; }
.legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 0 14px; width: 0; min-width: 100%; font-size: 12px; }
.legend svg { margin-right: 5px; }
svg text { fill: var(--muted); font-size: 11px; text-anchor: middle; }
svg text.end { text-anchor: end; }
.grid { fill: none; stroke: var(--rule); }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { padding: 3px 10px; border-bottom: 1px solid var(--rule); text-align: left; }
th[colspan] { text-align: center; }
.right { text-align: right; }
dl { display: grid; grid-template-columns: 140px 1fr; gap: 2px 12px; margin: 6px 0 12px; }
dd { margin: 0; }
summary { cursor: pointer; }
`;
