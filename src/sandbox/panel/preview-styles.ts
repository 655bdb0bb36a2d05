/** The preview runs in a desktop browser, so unlike the panel it may use today's CSS. */
export const PREVIEW_STYLES = `
:root { color-scheme: dark; }
body {
  display: grid; grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) 29em; height: 100vh; margin: 0;
  background: #090b10; color: #e4e7ee; font: 13px/1.4 system-ui, 'Segoe UI', Roboto, sans-serif;
}
main { padding: 20px 20px 0; }
.screen {
  position: relative; width: min(100%, max(480px, (100vh - 250px) * 16 / 9)); margin: auto; aspect-ratio: 16 / 9;
  overflow: clip; border-radius: 6px; box-shadow: 0 0 0 1px #343b4d, 0 16px 48px #000;
}
iframe { position: absolute; border: 0; background: #000; color-scheme: normal; transform-origin: 0 0; }
.legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 6px 24px; margin: 14px 0; color: #9aa3b7; }
kbd {
  margin-right: 5px; padding: 1px 6px; border: 1px solid #343b4d; border-bottom-width: 2px; border-radius: 4px;
  background: #171b25; color: #e4e7ee; font: inherit;
}
aside { grid-area: 1 / 2 / 3; overflow-y: auto; border-left: 1px solid #242936; background: #11141c; }
footer { display: flex; border-top: 1px solid #242936; background: #11141c; }
.absent { padding: 20px; color: #9aa3b7; }
@media (max-width: 860px) {
  body { display: block; height: auto; }
  footer { height: 20em; }
}
`;
