const FONT = "SamsungOne, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif";

/** 1em is 26px of a 1920×1080 screen scaled to fit. Nothing is newer than Chromium 56. */
export const DRAWER_STYLES = `
.sbx-drawer, .sbx-drawer-hint { position: fixed; top: 0; right: 0; margin: 0; font: 400 1.36vw/1.4 ${FONT}; }
@media (min-aspect-ratio: 16/9) { .sbx-drawer, .sbx-drawer-hint { font-size: 2.41vh; } }
.sbx-drawer-hint { padding: .1em 4.6em 0; color: #b4bbcc; pointer-events: none; transform: scale(.8); transform-origin: 100% 0; }
.sbx-drawer {
  bottom: 0; z-index: 2147483647; display: flex; flex-direction: column; width: 35em;
  background: #11141c; box-shadow: -1px 0 #343b4d, 0 0 0 100vw rgba(4, 6, 12, .4); text-align: left;
}
.sbx-scroller { flex: 1; min-height: 0; padding: .6em 1.2em 0 .3em; overflow-y: auto; }
.sbx-scroller::-webkit-scrollbar { width: .3em; }
.sbx-scroller::-webkit-scrollbar-thumb { background: #4a5266; }
.sbx-legend { flex: none; margin: 0; padding: .6em 1.55em 1em; border-top: 1px solid #242936; color: #9aa3b7; }
.sbx-drawer .sbx-options button { flex: 1 1 0; text-align: left; }
.sbx-drawer .sbx-options [aria-pressed=true] { background: #2f4486; }
.sbx-drawer .sbx-panel.sbx-panel [data-key]:focus { outline: 0; background: #ffd24a; color: #141824; }
.sbx-drawer .sbx-panel [aria-pressed=true]:focus { box-shadow: inset 0 -.25em #2f4486; }
`;
