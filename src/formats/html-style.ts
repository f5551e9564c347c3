export const STYLE = `
:root{color-scheme:light dark;--page:#f6f6f4;--card:#fff;--text:#1c1e21;--soft:#5f646d;--line:#e3e3df;--accent:#9a4b00}
.fault{--accent:#c22a2a}
@media (prefers-color-scheme:dark){
:root{--page:#121316;--card:#1c1e22;--text:#ecedef;--soft:#9fa4ad;--line:#31343a;--accent:#f2b25c}
.fault{--accent:#ff8c84}
}
*{box-sizing:border-box;margin:0}
body{min-height:100vh;display:grid;place-items:center;padding:1rem 1rem 10vh;background:var(--page);color:var(--text);font:1rem/1.5 system-ui,sans-serif}
main{width:100%;min-width:0;max-width:34rem;padding:clamp(1.5rem,6vw,2.75rem);background:var(--card);border:1px solid var(--line);border-radius:1rem;overflow-wrap:anywhere}
.wide{max-width:58rem}
h1{font-size:clamp(1.5rem,6vw,2rem);line-height:1.2;letter-spacing:-.02em}
h1 span{display:block;margin-bottom:.5rem;color:var(--accent);font-size:1rem;letter-spacing:.08em}
p{margin-top:.75rem;color:var(--soft);font-size:1.125rem;white-space:pre-line}
dl{display:grid;grid-template-columns:fit-content(45%) 1fr;margin-top:1.75rem}
dt,dd{padding:.625rem 0;border-top:1px solid var(--line)}
dt{padding-right:1.5rem;font-weight:600}
.stacked{display:block}
.stacked dt{padding:.625rem 0 0}
.stacked dd{padding-top:0;border:0}
dl:last-child{margin-bottom:-.625rem}
.facts{padding-top:.875rem;border-top:1px solid var(--line);color:var(--soft);font-size:.8125rem}
dl+.facts{margin-top:.25rem}
.facts *{padding-block:.125rem;border:0;font-weight:400}
.facts dd,pre{font-family:ui-monospace,Menlo,Consolas,monospace}
h2{margin-top:1.75rem;font-size:.9375rem}
h2 span{color:var(--soft);font-weight:400}
pre{margin-top:.5rem;padding:.875rem 1rem;background:var(--page);border-radius:.5rem;color:var(--soft);font-size:.78rem;line-height:1.65;white-space:pre-wrap}
`.replaceAll('\n', '');
