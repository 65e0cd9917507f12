// The colours that VS Code gives a webview under its default themes: light, dark, high contrast.
const COLOURS: Record<string, (string | undefined)[]> = {
  foreground: ['#3b3b3b', '#cccccc', '#ffffff'],
  descriptionForeground: ['#3b3b3b', '#9d9d9d', 'rgba(255, 255, 255, 0.7)'],
  errorForeground: ['#f85149', '#f85149', '#f48771'],
  focusBorder: ['#005fb8', '#0078d4', '#f38518'],
  contrastBorder: [undefined, undefined, '#6fc3df'],
  contrastActiveBorder: [undefined, undefined, '#f38518'],
  'editor-background': ['#ffffff', '#1f1f1f', '#000000'],
  'editorWarning-foreground': ['#bf8803', '#cca700', '#ffd370'],
  'editorHoverWidget-background': ['#f8f8f8', '#202020', '#0c141f'],
  'editorHoverWidget-border': ['#c8c8c8', '#454545', '#6fc3df'],
  'textLink-foreground': ['#005fb8', '#4daafc', '#21a6ff'],
  'button-background': ['#005fb8', '#0078d4', '#000000'],
  'button-foreground': ['#ffffff', '#ffffff', '#ffffff'],
  'button-border': ['rgba(0, 0, 0, 0.1)', 'rgba(255, 255, 255, 0.07)', '#6fc3df'],
  'button-hoverBackground': ['#0258a8', '#026ec1', '#000000'],
  'button-secondaryBackground': ['#e5e5e5', '#313131', undefined],
  'button-secondaryForeground': ['#3b3b3b', '#cccccc', '#ffffff'],
  'button-secondaryHoverBackground': ['#cccccc', '#3c3c3c', undefined],
  'checkbox-background': ['#f8f8f8', '#313131', '#000000'],
  'checkbox-border': ['#cecece', '#3c3c3c', '#6fc3df'],
  'dropdown-background': ['#ffffff', '#313131', '#000000'],
  'dropdown-border': ['#cecece', '#3c3c3c', '#6fc3df'],
  'input-background': ['#ffffff', '#313131', '#000000'],
  'input-border': ['#cecece', '#3c3c3c', '#6fc3df'],
  'input-foreground': ['#3b3b3b', '#cccccc', '#ffffff'],
  'input-placeholderForeground': ['#767676', '#989898', 'rgba(255, 255, 255, 0.7)'],
  'inputValidation-warningBackground': ['#f6f5d2', '#352a05', '#000000'],
  'inputValidation-warningBorder': ['#b89500', '#b89500', '#6fc3df'],
  'list-hoverBackground': ['#f2f2f2', '#2a2d2e', 'rgba(255, 255, 255, 0.1)'],
  'list-activeSelectionBackground': ['#e8e8e8', '#04395e', undefined],
  'list-activeSelectionForeground': ['#000000', '#ffffff', undefined],
  'list-inactiveSelectionBackground': ['#e4e6f1', '#37373d', undefined],
  'menu-background': ['#ffffff', '#1f1f1f', '#000000'],
  'menu-foreground': ['#3b3b3b', '#cccccc', '#ffffff'],
  'menu-border': ['#cecece', '#454545', '#6fc3df'],
  'menu-selectionBackground': ['#005fb8', '#0078d4', undefined],
  'menu-selectionForeground': ['#ffffff', '#ffffff', undefined],
  'widget-shadow': ['rgba(0, 0, 0, 0.16)', 'rgba(0, 0, 0, 0.36)', undefined],
  'progressBar-background': ['#005fb8', '#0078d4', '#6fc3df'],
  'charts-green': ['#388a34', '#89d185', '#89d185'],
  'charts-blue': ['#1a85ff', '#3794ff', '#3794ff'],
};

export const THEMES = ['light', 'dark', 'high-contrast'] as const;
export type ThemeName = (typeof THEMES)[number];

const FONTS = `--vscode-font-family: system-ui, sans-serif; --vscode-font-size: 13px;
  --vscode-font-weight: normal; --vscode-editor-font-family: monospace;`;

export const THEME_STYLE = THEMES.map((theme, index) => {
  const variables = Object.entries(COLOURS).map(([name, of]) => (of[index] ? `--vscode-${name}: ${of[index]};` : ''));
  return `.vscode-${theme} { ${FONTS} ${variables.join(' ')} }`;
}).join('\n');
