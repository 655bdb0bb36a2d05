/** Sizes are in em, and 1em is 28px of a 1920×1080 screen scaled to fit. Nothing is newer than Chromium 56. */
export const SHEET_STYLES = `
.sbx-sheet, .sbx-sheet * { box-sizing: border-box; width: auto; height: auto; margin: 0; padding: 0; }
.sbx-sheet * { color: inherit; font: inherit; letter-spacing: normal; text-transform: none; }
.sbx-sheet {
  position: fixed; top: 0; right: 0; bottom: 0; left: 0; z-index: 2147483647;
  display: flex; align-items: center; justify-content: center;
  background: rgba(4, 6, 12, .8); color: #141824; text-align: left;
  font: 400 1.46vw/1.35 SamsungOne, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif;
}
@media (min-aspect-ratio: 16/9) { .sbx-sheet { font-size: 2.6vh; } }
.sbx-sheet[data-sandbox-sheet=closed] { background: #05060a; }
.sbx-sheet .sbx-card {
  width: 48em; overflow: hidden; border-radius: 1em; background: #fff; box-shadow: 0 1.5em 4em rgba(0, 0, 0, .6);
}
.sbx-sheet .sbx-notice { padding: .75em 2.4em; background: #ffd24a; color: #2b2100; font-weight: 700; }
.sbx-sheet .sbx-columns { display: flex; }
.sbx-sheet .sbx-summary { flex: 1; min-width: 0; padding: 2.2em 2.4em; word-wrap: break-word; }
.sbx-sheet h2 { max-height: 4.8em; overflow: hidden; font-size: 1.8em; font-weight: 700; line-height: 1.2; }
.sbx-sheet .sbx-summary p { margin-top: .5em; color: #4a5266; }
.sbx-sheet .sbx-summary .sbx-price { margin-top: .35em; color: #141824; font-size: 2.8em; font-weight: 700; line-height: 1.1; }
.sbx-sheet dl { margin-top: 1.6em; font-size: .9em; }
.sbx-sheet dl div { display: flex; padding: .5em 0; border-top: 1px solid #dde1ea; }
.sbx-sheet dt { flex: none; width: 7em; color: #4a5266; }
.sbx-sheet dd { flex: 1; overflow: hidden; text-align: right; text-overflow: ellipsis; white-space: nowrap; }
.sbx-sheet .sbx-menu {
  display: flex; flex: none; flex-direction: column; justify-content: center;
  width: 20em; padding: 1.8em 2em; background: #eef1f7;
}
.sbx-sheet .sbx-menu p { margin: 1.6em 0 .2em; color: #4a5266; font-size: .85em; }
.sbx-sheet button {
  margin: .35em 0; padding: .75em .6em; border: 0; border-radius: .55em; outline: 0;
  background: #fff; box-shadow: 0 0 0 1px #c9cfdd; font-weight: 700; text-align: center; cursor: pointer;
}
.sbx-sheet .sbx-menu p ~ button { font-size: .9em; font-weight: 400; }
.sbx-sheet button.sbx-current {
  background: #1747d6; box-shadow: 0 0 0 .15em #eef1f7, 0 0 0 .33em #1747d6; color: #fff;
}
`;
