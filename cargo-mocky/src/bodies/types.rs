//! A rough idea of an expression's type, from what is written near it.

use syn::{Expr, Member, Path, Type};

use super::{File, Supplier, Variable};
use crate::source::syntax::{as_path, last_name, mentions, segments, span, tail, type_arguments};
use crate::source::{FileId, Place};
use crate::survey::mocks::{Method, Receiver};
use crate::survey::names::{MockId, Namespace, Target};

/// Types that are looked through, as if they were what they hold.
const HOLDERS: [&str; 14] = [
    "Box",
    "Arc",
    "Rc",
    "Pin",
    "Mutex",
    "RwLock",
    "RefCell",
    "MutexGuard",
    "RwLockWriteGuard",
    "RefMut",
    "Option",
    "Result",
    "Vec",
    "ManuallyDrop",
];
/// Methods that reach into those.
const ACCESSORS: [&str; 12] = [
    "unwrap",
    "lock",
    "try_lock",
    "write",
    "borrow_mut",
    "get_mut",
    "as_mut",
    "as_deref_mut",
    "deref_mut",
    "into_inner",
    "clone",
    "last_mut",
];

#[derive(Clone, PartialEq)]
pub enum Kind {
    Mock(MockId),
    /// What `MockX::method_context()` gives.
    Context(MockId, String),
    /// Another type of the workspace, with the file that declares it.
    Named(String, FileId),
    /// A type of another crate.
    Foreign,
    Tuple(Vec<Kind>),
    Unknown,
}

impl<'s> File<'s> {
    pub fn kind(&self, expr: &Expr) -> Kind {
        match expr {
            Expr::Paren(syn::ExprParen { expr, .. })
            | Expr::Reference(syn::ExprReference { expr, .. })
            | Expr::Unary(syn::ExprUnary { expr, .. })
            | Expr::Try(syn::ExprTry { expr, .. })
            | Expr::Index(syn::ExprIndex { expr, .. })
            | Expr::Await(syn::ExprAwait { base: expr, .. }) => self.kind(expr),
            Expr::Block(inner) => tail(&inner.block).map_or(Kind::Unknown, |last| self.kind(last)),
            Expr::Path(named) => match self.bodies.variable(expr).map(|variable| &self.bodies.variables[variable]) {
                Some(variable) => self.kind_of_variable(variable),
                None => self.kind_of_name(&named.path, 0),
            },
            Expr::Tuple(tuple) => Kind::Tuple(tuple.elems.iter().map(|element| self.kind(element)).collect()),
            Expr::Struct(literal) => self.kind_of_name(&literal.path, 0),
            Expr::Field(field) => self.kind_of_field(&field.base, &field.member),
            Expr::Call(call) => as_path(&call.func).map_or(Kind::Unknown, |path| self.kind_of_call(path, call)),
            Expr::MethodCall(call) => {
                let name = call.method.to_string();
                let receiver = self.kind(&call.receiver);
                let is_accessor = ACCESSORS.contains(&name.as_str()) || (name == "expect" && !call.args.is_empty());
                self.result(&receiver, &name, None).or(is_accessor.then_some(receiver)).unwrap_or(Kind::Unknown)
            }
            _ => Kind::Unknown,
        }
    }

    /// What to write before a mock, to lend it to one of mocky's functions.
    pub fn borrow_of(&self, mock: &Expr) -> &'static str {
        if is_guard(self, mock) || self.mock_behind(&self.kind(mock)).is_some() { "&*" } else { "&" }
    }

    /// The mock that a type of the workspace derefs to.
    pub fn mock_behind(&self, kind: &Kind) -> Option<MockId> {
        let Kind::Named(owner, _) = kind else { return None };
        let targets = self.survey.items.deref_targets.get(owner)?.iter();
        match agreed(targets.map(|target| self.kind_of_type(target.file, &target.ty)))? {
            Kind::Mock(mock) => Some(mock),
            _ => None,
        }
    }

    fn kind_of_variable(&self, variable: &Variable) -> Kind {
        let written = variable.ty.as_ref().map_or(Kind::Unknown, |ty| self.kind_of_type(self.id, ty));
        match (written, &variable.initializer, &variable.supplier) {
            (Kind::Unknown, Some(value), _) => self.kind(value),
            (Kind::Unknown, _, Some(Supplier { function, argument, parameter })) => {
                let kinds = self.survey.items.functions(function).filter_map(|function| {
                    let ty = function.callbacks.iter().rev().nth(*argument)?.get(*parameter)?;
                    Some(self.kind_of_type(function.file, ty))
                });
                agreed(kinds).unwrap_or(Kind::Unknown)
            }
            (written, ..) => written,
        }
    }

    /// The mock and the static method that `MockX::method_context` or `mock_m::function_context` is for.
    pub fn context(&self, path: &Path) -> Option<(MockId, &'s Method)> {
        let Kind::Mock(mock) = self.kind_of_name(path, 1) else { return None };
        let method = self.survey.mocks[mock].method(last_name(path).strip_suffix("_context")?)?;
        (method.receiver == Receiver::None).then_some((mock, method))
    }

    /// What a path names, without its last `skipped` segments.
    pub fn kind_of_name(&self, path: &Path, skipped: usize) -> Kind {
        let mut names = segments(path);
        names.truncate(names.len().saturating_sub(skipped));
        let offset = span(path).start;
        if names == ["Self"] {
            let own = self.bodies.function_at(offset).and_then(|function| function.self_type.as_ref());
            return own.map_or(Kind::Unknown, |ty| self.kind_of_type(self.id, ty));
        }
        self.named(self.place(offset), &names)
    }

    fn named(&self, place: Place, names: &[String]) -> Kind {
        if let Some(mock) = self.survey.mock_named(place, names) {
            return Kind::Mock(mock);
        }
        match (self.survey.names.target(place, names, Namespace::Type), names.last()) {
            (Some(Target::Item { name, scope }), _) => Kind::Named(name, self.survey.names.scopes[scope].file),
            (Some(Target::Foreign), Some(name)) if name.starts_with(char::is_uppercase) => Kind::Foreign,
            _ => Kind::Unknown,
        }
    }

    pub fn kind_of_type(&self, file: FileId, ty: &Type) -> Kind {
        match ty {
            Type::Reference(syn::TypeReference { elem, .. })
            | Type::Slice(syn::TypeSlice { elem, .. })
            | Type::Array(syn::TypeArray { elem, .. }) => self.kind_of_type(file, elem),
            Type::Tuple(tuple) => {
                Kind::Tuple(tuple.elems.iter().map(|element| self.kind_of_type(file, element)).collect())
            }
            Type::Path(named) => match (segments(&named.path).as_slice(), type_arguments(&named.path).next()) {
                ([.., last], Some(inner)) if HOLDERS.contains(&last.as_str()) => self.kind_of_type(file, inner),
                ([.., module, method, last], _) if last == "Context" && method.starts_with("__") => {
                    let imported = self.survey.names.imported_as(Place { file, offset: span(ty).start }, module);
                    self.kind_of_context(imported.unwrap_or(module), &method["__".len()..])
                }
                (names, _) => self.named(Place { file, offset: span(ty).start }, names),
            },
            _ => Kind::Unknown,
        }
    }

    /// mockall keeps a context's type in `module::__method`.
    fn kind_of_context(&self, module: &str, method: &str) -> Kind {
        let mock = self.survey.mocks.iter().position(|mock| mock.generates(module) && mock.method(method).is_some());
        mock.map_or(Kind::Unknown, |mock| Kind::Context(mock, method.to_owned()))
    }

    fn kind_of_field(&self, base: &Expr, member: &Member) -> Kind {
        let (owner, file, name) = match (self.kind(base), member) {
            (Kind::Tuple(elements), Member::Unnamed(own)) => {
                return elements.get(own.index as usize).cloned().unwrap_or(Kind::Unknown);
            }
            (Kind::Named(owner, file), Member::Unnamed(own)) => (owner, file, own.index.to_string()),
            (Kind::Named(owner, file), Member::Named(name)) => (owner, file, name.to_string()),
            _ => return Kind::Unknown,
        };
        let fields = self.survey.items.fields.get(&owner).into_iter().flatten();
        let fields = fields.filter(|field| field.file == file && field.name == name);
        agreed(fields.map(|field| self.kind_of_type(field.file, &field.ty))).unwrap_or(Kind::Unknown)
    }

    fn kind_of_call(&self, path: &Path, call: &syn::ExprCall) -> Kind {
        if let Some((mock, method)) = self.context(path) {
            return Kind::Context(mock, method.name.clone());
        }
        let names = segments(path);
        let owner = self.kind_of_name(path, 1);
        match (names.as_slice(), call.args.first()) {
            ([.., holder, _], Some(held)) if HOLDERS.contains(&holder.as_str()) => self.kind(held),
            ([.., holder, _], None) if HOLDERS.contains(&holder.as_str()) => Kind::Unknown,
            ([.., name], _) if name.starts_with(char::is_uppercase) && owner == Kind::Unknown => {
                self.kind_of_name(path, 0)
            }
            ([.., name], _) => self.result(&owner, name, self.file_of(path)).unwrap_or(match owner {
                Kind::Named(..) | Kind::Foreign if name != "new" && name != "default" => Kind::Unknown,
                _ => owner,
            }),
            _ => Kind::Unknown,
        }
    }

    /// The file that declares a free function.
    fn file_of(&self, function: &Path) -> Option<FileId> {
        let Target::Item { scope, .. } = self.survey.target(self.id, function, Namespace::Value)? else { return None };
        Some(self.survey.names.scopes[scope].file)
    }

    /// What the workspace's functions of this name give, on `owner` and in `file` if those are known.
    fn result(&self, owner: &Kind, name: &str, file: Option<FileId>) -> Option<Kind> {
        let wanted = match owner {
            Kind::Named(name, _) => Some(name),
            Kind::Mock(mock) => Some(&self.survey.mocks[*mock].name),
            Kind::Unknown => None,
            _ => return None,
        };
        let functions = self
            .survey
            .items
            .functions(name)
            .filter(|function| function.owner.as_ref() == wanted && file.is_none_or(|file| file == function.file));
        agreed(functions.map(|function| match &function.output {
            Some(ty) if mentions(ty, &["Self"]) => owner.clone(),
            Some(ty) => self.kind_of_type(function.file, ty),
            None => Kind::Unknown,
        }))
    }
}

/// Whether an expression is a lock's or a cell's guard, which only derefs to the mock.
fn is_guard(file: &File, expr: &Expr) -> bool {
    match expr {
        Expr::Await(inner) => is_guard(file, &inner.base),
        Expr::Try(inner) => is_guard(file, &inner.expr),
        Expr::MethodCall(call) if call.method == "unwrap" || call.method == "expect" => is_guard(file, &call.receiver),
        Expr::MethodCall(call) => ["lock", "try_lock", "write", "borrow_mut"].iter().any(|name| call.method == name),
        _ => file.bodies.variable(expr).is_some_and(|variable| {
            file.bodies.variables[variable].initializer.as_ref().is_some_and(|value| is_guard(file, value))
        }),
    }
}

/// Namesakes only tell us something if they agree.
fn agreed(mut kinds: impl Iterator<Item = Kind>) -> Option<Kind> {
    let first = kinds.next()?;
    Some(if kinds.all(|kind| kind == first) { first } else { Kind::Unknown })
}
