/** The report's layout. Its colours come with `PLOT_STYLE`. */
export const PAGE_STYLE = `
:root{color-scheme:light dark}
body{margin:0 auto;padding:16px 24px 48px;max-width:1500px;background:var(--page);color:var(--text);font:15px/1.45 system-ui,sans-serif}
h1,h2,p,li,summary{overflow-wrap:anywhere}h2{font-size:19px;margin:28px 0 4px}p{margin:6px 0}a{color:inherit}
.soft{color:var(--muted)}.met{color:var(--good);font-weight:600}.verdict{padding-left:10px;border-left:4px solid}p.verdict{font-weight:500}
.verdict::before{content:attr(data-word);display:block;font-weight:700}
.qualified{color:var(--warn);font-weight:600}
.missed,.unknown,.warning{color:var(--bad);font-weight:600}
.plots,.inputs{display:grid;gap:14px;grid-template-columns:repeat(auto-fill,minmax(min(500px,100%),1fr))}
.plots{margin:12px 0;align-items:start}.inputs>section{display:grid;grid-row:span 3;grid-template-rows:subgrid;gap:0;min-width:0}
.inputs>section:nth-child(odd):last-child{grid-column:1/-1}.inputs>section>*{min-width:0;align-content:start}
figure{margin:0;border:1px solid var(--border);border-radius:6px;background:var(--card);break-inside:avoid}.plot{display:block}
.scroll{overflow-x:auto}table{border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}
th,td{padding:3px 10px;border-bottom:1px solid var(--border);text-align:right;white-space:nowrap}
.stacked,.cases table{width:100%}:is(.stacked,.cases) :is(th,td){padding-left:0;text-align:left;vertical-align:top}
.stacked td:not(:last-child),.cases :is(th,td){white-space:normal;overflow-wrap:anywhere}.overview td:not(:last-child){min-width:9em}
.cases td{min-width:4.5em}@media (min-width:641px){.cases .stacked td:not(:last-child){width:44%}}.cases td:is(.met,.missed,.unknown){white-space:nowrap}.stacked div.soft{font-size:.92em;font-weight:400}
.front{display:grid;grid-template-columns:minmax(0,6fr) minmax(0,5fr);grid-template-rows:auto auto auto 1fr;gap:8px 24px;padding-bottom:20px;border-bottom:2px solid var(--border)}
.front>*{grid-column:1/-1;margin:0}.front h1{font-size:14px;font-weight:500;color:var(--muted)}.front h2{font-size:15px;margin:0 0 4px}
.front:has(.picture)>:is(dl,.cases){grid-column:2}.front>.picture{grid-area:3/1/5/2}
.conclusion{padding:10px 14px;border-left:6px solid;border-radius:4px;background:var(--card);font-size:20px;line-height:1.35}
.conclusion b{margin-right:8px;white-space:nowrap}.conclusion span{color:var(--text);font-weight:500}
.front .caveats{margin:10px 0 0;font-size:.87em;font-weight:400}
.front dl{display:grid;grid-template-columns:auto 1fr;gap:3px 12px;align-content:start;font-size:14px}.front dd{margin:0;overflow-wrap:anywhere}
ul{margin:6px 0;padding-left:20px}.findings li{margin:4px 0}summary{cursor:pointer;margin:6px 0}pre{overflow:auto;max-height:480px;font-size:13px}
dt{font-weight:600}dd{margin:0 0 6px}
@media print,(max-width:1000px){.front{display:flex;flex-direction:column;gap:10px}}
@media screen and (max-width:640px){body{padding:8px 10px 32px}.stacked thead{display:none}
.conclusion{font-size:16px;padding:8px 10px}.front dl{display:block}.front dt{float:left;margin-right:6px}.front dd{margin-bottom:3px}
details table{font-size:12px}details :is(th,td){padding:3px 5px}details th{white-space:normal}
.stacked tr{display:grid;grid-template-columns:1fr auto;padding:6px 0;border-bottom:1px solid var(--border)}
.stacked td{grid-column:1/-1;padding:0;border:0}.stacked td:first-child{grid-column:1;font-weight:600}
.stacked td:last-child{grid-area:1/2;text-align:right}}
@media print{:root{color-scheme:light;--page:#fff}body{padding:0;font-size:12px}table{font-size:11px}a{text-decoration:none}
.front{break-after:page;border:0;padding:0}.conclusion{font-size:16px}.front dl{font-size:12px}.front figure{max-width:520px}
.inputs,.inputs>section{display:block}.plots{grid-template-columns:1fr 1fr;gap:8px}h2,summary,h2+p{break-after:avoid}
.inputs>section>:first-child{break-inside:avoid;break-after:avoid}tr,dt,dd{break-inside:avoid}
#hint,details:not([open]){display:none}.scroll,pre{overflow:visible;max-height:none}th,td{padding:2px 5px}}
`;
