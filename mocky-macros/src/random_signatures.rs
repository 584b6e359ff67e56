//! Seeded random signatures, sensible or not, which every macro must expand or refuse without panicking.

use fastrand::Rng;
use proc_macro2::TokenStream;

use crate::entry;

/// A grammar: `#` stands for a type, `@` for bounds and `~` for a lifetime.
const LEAVES: &str = "u8|str|String|Self|T|U|K|()|!|_|Self::Item|<Self as Store>::Item|T::Output|Cow<str>|Ticket<~>|\
    fmt::Result|io::Result<()>|Real|Sender<u8>|mac!()|[u8; N]|Result|Option|Box<>|Pin<>|Self::Slot<~>";
const BRANCHES: &str = "&#|&mut #|&~ #|&~ mut #|*const #|[#]|[#; 2]|(#,)|(#, #)|(#)|Option<#>|Result<#, #>|Vec<#>|\
    Box<#>|Rc<#>|Arc<#>|Pin<#>|Pin<Box<dyn Future<Output = #> + Send + ~>>|BoxFuture<~, #>|Poll<#>|HashMap<#, #>|\
    fn(#) -> #|for<'x> fn(&'x #)|(impl @)|(dyn @)|Box<dyn @>|<# as Other<#>>::Item|Cow<~, #>";
const BOUNDS: &str = "Send|Clone|Debug|Display|Default|FromStr|Any|Sized|?Sized|Shape|AsRef<#>|AsRef|Into<#>|From<#>|\
    Fn(#)|FnMut(#, #) -> (#)|FnOnce() -> (#)|Fn|for<'x> Fn(&'x u8)|Iterator|Iterator<Item = #>|IntoIterator<Item = #>|\
    Iterator<Item: Clone>|Future|Future<Output = #>|Deref<Target = #>|io::Write|DeserializeOwned|Error";
const LIFETIMES: &str = "'a|'b|'t|'_|'static";
const RECEIVERS: &str = "|&self,|&self,|&mut self,|self,|mut self,|&~ self,|self: Box<Self>,|self: &Arc<Self>,|\
    self: Pin<&mut Self>,|self: Rc<Self>,|self: #,";
const PATTERNS: &str = "a|b|_|r#type|mut c|(d, e)|Point { x, .. }|ref f|index|#[mocky(skip)] g|h @ _|&i";
const GENERICS: &str = "||<'a>|<'a, 'b: 'a>|<T>|<T: @>|<'a, T: @ + ~, U: @>|<T: 'static, const N: usize>";
const CLAUSES: &str = "|||where Self: Sized|where T: @|where #: @|where 'a: 'b|where for<'x> &'x T: @|where K: ~";
const QUALIFIERS: &str = "|||async|unsafe|async unsafe|const|extern \"C\"|#[mocky(returns = u8)]|#[cfg(unix)]";

struct Writer(Rng);

impl Writer {
    fn pick(&mut self, choices: &'static str) -> &'static str {
        self.0.choice(Vec::from_iter(choices.split('|'))).unwrap_or_default()
    }

    fn write(&mut self, choices: &'static str, depth: u8) -> String {
        let template = self.pick(choices);
        let mut text = String::new();
        for (at, symbol) in template.char_indices() {
            let is_literal = template[at..].starts_with("#[") || template[..at].ends_with(['r', 'h']) && symbol == '#';
            match symbol {
                '#' if !is_literal => text += &self.ty(depth),
                '@' if !template.contains("@ _") => text += &self.bounds(depth),
                '~' => text += self.pick(LIFETIMES),
                other => text.push(other),
            }
        }
        text
    }

    fn ty(&mut self, depth: u8) -> String {
        if self.0.u8(..4) < depth { self.write(BRANCHES, depth - 1) } else { self.write(LEAVES, 0) }
    }

    fn bounds(&mut self, depth: u8) -> String {
        Vec::from_iter((0..self.0.u8(1..3)).map(|_| self.write(BOUNDS, depth))).join(" + ")
    }

    fn parameters(&mut self) -> String {
        (0..self.0.u8(..4)).map(|_| format!("{}: {},", self.write(PATTERNS, 0), self.ty(3))).collect()
    }

    fn signature(&mut self, receivers: &'static str) -> String {
        let [qualifier, generics, receiver, clause] =
            [QUALIFIERS, GENERICS, receivers, CLAUSES].map(|choices| self.write(choices, 1));
        let name = self.pick("get|new|clone|r#fn");
        let parameters = self.parameters();
        let output = self.ty(3);
        format!("{qualifier} fn {name}{generics}({receiver} {parameters}) -> {output} {clause}")
    }
}

type Macro = fn(TokenStream) -> TokenStream;

fn cases(writer: &mut Writer) -> [(Macro, String); 7] {
    let mocky: Macro = |item| entry::mocky::expand(TokenStream::new(), item);
    let spy: Macro = |item| entry::spy::expand(TokenStream::new(), item);
    let function: Macro = |signature| {
        let value = entry::function::expand(signature);
        quote::quote!(fn test() { #value })
    };
    let method = writer.signature(RECEIVERS);
    let free = writer.signature("");
    let bounds = writer.bounds(1);
    let generics = writer.pick("|<K>|<'t, K>");
    let body = writer.pick(";|{ todo!() }");
    let associated = writer.pick("|type Item;|type Slot<'s> where Self: 's;");
    [
        (mocky, format!("trait Store{generics} {{ {associated} type Out: {bounds}; {method}{body} }}")),
        (mocky, format!("impl{generics} Real{generics} {{ {method} {{}} }}")),
        (spy, format!("impl{generics} Real{generics} {{ {method} {{}} }}")),
        (spy, format!("impl{generics} Store for Real{generics} {{ type Item = u8; {method} {{}} }}")),
        (spy, format!("{free} {{}}")),
        (entry::mock::expand, format!("struct MockReal; impl Store for MockReal {{ {method}{body} }}")),
        (function, format!("fn({}) -> {}", writer.parameters(), writer.ty(3))),
    ]
}

#[test]
fn every_signature_is_expanded_or_refused() {
    let mut expanded = 0;
    let mut refused = 0;
    for seed in 0..150 {
        for (expand, source) in cases(&mut Writer(Rng::with_seed(seed))) {
            let input = || source.parse::<TokenStream>().expect("the grammar balances its brackets");
            let Ok(output) = std::panic::catch_unwind(|| expand(input())) else { panic!("seed {seed}: {source}") };
            if output.to_string().contains("compile_error") {
                refused += 1;
            } else if let Err(error) = syn::parse2::<syn::File>(output.clone()) {
                panic!("seed {seed}: {error}, from: {source}\n{output}");
            } else {
                expanded += 1;
            }
        }
    }
    assert!(refused > 0 && expanded > refused, "{expanded} expanded, {refused} refused");
}
