export const PAGE_STYLE = `
:root{color-scheme:light dark;--ink:#1c2128;--soft:#59636e;--rule:#d8dee4;--page:#f6f8fa;--good:#116329;--bad:#c0262d}
@media (prefers-color-scheme:dark){:root{--ink:#e6edf3;--soft:#9aa5b1;--rule:#30363d;--page:#0d1117;--good:#56d364;--bad:#ff7b72}}
body{margin:0 auto;padding:16px 24px 48px;max-width:1500px;background:var(--page);color:var(--ink);font:15px/1.45 system-ui,sans-serif}
h1,h2,p,li{overflow-wrap:break-word}h1{font-size:24px}h2{font-size:19px;margin:28px 0 4px}p{margin:6px 0}
.soft{color:var(--soft)}.met{color:var(--good);font-weight:600}.missed,.unknown,.warning{color:var(--bad);font-weight:600}
.plots,.runs{display:grid;gap:14px;grid-template-columns:repeat(auto-fill,minmax(min(500px,100%),1fr))}
.plots{margin:12px 0;align-items:start}.runs>section{display:grid;grid-row:span 3;grid-template-rows:subgrid;gap:0;min-width:0}
.runs>section:only-child{grid-column:1/-1}.runs>section>*{min-width:0;align-content:start}
.plot{width:100%;border:1px solid var(--rule);border-radius:6px;box-sizing:border-box;break-inside:avoid}
.scroll{overflow-x:auto}table{border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}
th,td{padding:3px 10px;border-bottom:1px solid var(--rule);text-align:right;white-space:nowrap}
.overview :is(th,td):nth-child(-n+3){text-align:left;white-space:normal}
ul{margin:6px 0;padding-left:20px}summary{cursor:pointer;margin:6px 0}pre{overflow:auto;max-height:480px;font-size:13px}
dt{font-weight:600}dd{margin:0 0 6px}
`;
