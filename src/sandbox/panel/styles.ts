/** Sizes are in em, so the host's font size scales the panel from a desk to a sofa. Fit for Chromium 56. */
export const PANEL_STYLES = `
.sbx-panel, .sbx-panel * { box-sizing: border-box; margin: 0; padding: 0; }
.sbx-panel { color: #e4e7ee; line-height: 1.4; }
.sbx-panel ul, .sbx-panel ol { list-style: none; }
.sbx-panel section { padding: 1em 1.25em; border-bottom: 1px solid #242936; }
.sbx-panel section:empty { display: none; }
.sbx-panel section:last-child { border-bottom: 0; }
.sbx-panel section > * + * { margin-top: .55em; }
.sbx-panel h2 { height: auto; color: #9aa3b7; font-size: .85em; font-weight: 700; letter-spacing: .07em; text-transform: uppercase; }
.sbx-panel section:first-child h2 { color: #ffd24a; font-size: 1em; }
.sbx-panel time, .sbx-panel pre, .sbx-call { font-family: ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
.sbx-heading, .sbx-field, .sbx-inputs, .sbx-segments, .sbx-call { display: flex; align-items: center; }
.sbx-heading { justify-content: space-between; }
.sbx-heading > span, .sbx-label, .sbx-hint, .sbx-call time { color: #9aa3b7; }
.sbx-hint, .sbx-heading > span { font-size: .92em; }
.sbx-label { flex: none; width: 6em; }
.sbx-field .sbx-inputs, .sbx-inputs > *, .sbx-segments > * { flex: auto; min-width: 0; }
.sbx-panel .sbx-inputs > * + * { margin-left: .4em; }
.sbx-panel button, .sbx-panel select {
  height: 2.25em; padding: 0 .6em; overflow: hidden; border: 1px solid #343b4d; border-radius: .45em;
  background: #1e2330; color: inherit; font: inherit; text-overflow: ellipsis; white-space: nowrap; cursor: pointer;
}
.sbx-panel button { flex-shrink: 0; text-align: center; }
.sbx-panel .sbx-segments button { flex-shrink: 1; }
.sbx-panel select { flex: 4 1 0; width: 0; }
.sbx-field.sbx-stacked { display: block; }
.sbx-stacked .sbx-label { display: block; width: auto; margin-bottom: .2em; }
.sbx-panel .sbx-count { margin-left: .5em; padding: 0 .45em; border-radius: 1em; background: #ffd24a; color: #141824; }
.sbx-panel button:hover, .sbx-panel select:hover { background: #2a3143; }
.sbx-panel button[aria-disabled] { color: #7c8499; cursor: default; }
.sbx-panel :focus { outline: .16em solid #ffd24a; outline-offset: -.16em; }
.sbx-panel .sbx-segments { padding: .15em; border: 1px solid #242936; border-radius: .55em; background: #0b0d13; }
.sbx-panel .sbx-segments button { height: 2em; padding: 0 .2em; border: 0; background: none; color: #9aa3b7; }
.sbx-panel .sbx-segments button:hover { color: #fff; }
.sbx-panel .sbx-segments [aria-pressed=true] { background: #2f4486; color: #fff; }
.sbx-panel .sbx-invoice { margin-bottom: .55em; padding: .7em .85em; border: 1px solid #242936; border-radius: .6em; background: #171b25; }
.sbx-invoice strong, .sbx-invoice p, .sbx-result { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.sbx-invoice .sbx-inputs { margin-top: .55em; }
.sbx-invoice .sbx-inputs button { flex: none; height: 2em; }
.sbx-panel .sbx-badge { flex: none; margin-left: .6em; padding: 0 .6em; border: 1px solid; border-radius: 1em; font-size: .85em; }
.sbx-panel .sbx-good { color: #5fdca0; }
.sbx-panel .sbx-warning, .sbx-control { color: #ffd24a; }
.sbx-panel .sbx-bad { color: #ff8f8f; }
.sbx-events summary { overflow: hidden; color: #9aa3b7; text-overflow: ellipsis; white-space: nowrap; cursor: pointer; }
.sbx-events strong { color: #5fdca0; font-weight: 400; }
.sbx-events pre { padding: .5em; background: #0b0d13; font-size: .85em; white-space: pre-wrap; word-wrap: break-word; }
.sbx-panel a { color: #8fb2ff; }
.sbx-message { word-wrap: break-word; }
.sbx-panel .sbx-code { color: #ffd24a; font-size: 1.4em; letter-spacing: .08em; }
.sbx-invoice.sbx-heading .sbx-inputs { margin-top: 0; }
.sbx-login { color: #7fdbe8; }
.sbx-dpi { color: #8fb2ff; }
.sbx-webapis { color: #d3a6ff; }
.sbx-log { display: flex; flex: 1; flex-direction: column; min-width: 0; min-height: 0; }
.sbx-log > .sbx-heading { flex: none; padding: .7em 1.25em; }
.sbx-log ol { flex: 1; overflow-y: auto; font-size: .92em; }
.sbx-log .sbx-call { padding: .25em 1.36em; }
.sbx-log summary { cursor: pointer; }
.sbx-log summary:hover, .sbx-log [open] summary { background: #1e2330; }
.sbx-call time, .sbx-kind { flex: none; width: 6.2em; }
.sbx-call strong { flex: none; width: 14em; font-weight: 400; }
.sbx-log pre { padding: .6em 1.36em; background: #0b0d13; color: #b9c2d6; white-space: pre-wrap; word-wrap: break-word; }
`;
