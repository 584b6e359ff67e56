//! The functions, types and macro calls of the workspace, by name. They give a rough idea of an expression's type.

use std::collections::{HashMap, HashSet};

use syn::visit::{self, Visit};
use syn::{Field, Ident, ItemEnum, ItemImpl, ItemStruct, ItemTrait, ItemType, Macro, ReturnType, Signature, Type};

use super::mocks::Receiver;
use super::names::mock_name;
use crate::source::attributes::{applied, is_absent_from_tests};
use crate::source::syntax::{bounds, inputs, last_name, mentions, segments, span, type_arguments, type_name, words};
use crate::source::{FileId, Place, Source, macros};

#[derive(Default)]
pub struct Items {
    pub functions: HashMap<String, Vec<Function>>,
    /// The fields of each struct and enum. An alias has one, with no name.
    pub fields: HashMap<String, Vec<Member>>,
    /// What each type derefs to.
    pub deref_targets: HashMap<String, Vec<Member>>,
    /// The structs and enums that have parameters.
    pub generic_types: HashSet<String>,
    /// Whether every struct and enum of a name derives `Clone`, for any arguments.
    pub clonable: HashMap<String, bool>,
    pub aliases: HashMap<String, Vec<Alias>>,
    /// The names in the calls of each macro.
    pub macro_words: HashMap<String, Vec<(FileId, Ident)>>,
}

pub struct Function {
    pub file: FileId,
    /// The type or trait that it is declared in.
    pub owner: Option<String>,
    pub receiver: Receiver,
    /// Without the receiver.
    pub arity: usize,
    pub output: Option<Type>,
    /// For each parameter, the types that the function calls it with. There are none unless it is a closure.
    pub callbacks: Vec<Vec<Type>>,
}

pub struct Member {
    pub file: FileId,
    pub name: String,
    pub ty: Type,
}

pub struct Alias {
    pub place: Place,
    pub path: Vec<String>,
}

impl Items {
    pub fn new(sources: &[Source]) -> Self {
        let mut items = Self::default();
        for (file, source) in sources.iter().enumerate() {
            Collector { items: &mut items, file, owner: None }.visit_file(&source.syntax);
        }
        items
    }

    pub fn functions(&self, name: &str) -> impl Iterator<Item = &Function> + use<'_> {
        self.functions.get(name).into_iter().flatten()
    }

    /// Whether the workspace writes a function of this name for a type.
    pub fn declares(&self, owner: &str, name: &str) -> bool {
        self.functions(name).any(|function| function.owner.as_deref() == Some(owner))
    }

    /// Whether a copy of a value of this type would keep something else alive, or a channel open.
    pub fn shares_ownership(&self, ty: &Type) -> bool {
        self.holds(names(ty).collect(), is_shared_owner)
    }

    /// The same where the type says so itself, or a field of one that derives `Clone`. Results tend to have an alias or
    /// an error in them, whose many namesakes lead everywhere.
    pub fn plainly_shares_ownership(&self, ty: &Type) -> bool {
        let names_owner = |ty: &Type| names(ty).any(|name| is_shared_owner(&name));
        let copied = names(ty).filter(|name| self.clonable.get(name) == Some(&true) && !name.ends_with("Error"));
        names_owner(ty) || copied.filter_map(|name| self.fields.get(&name)).flatten().any(|own| names_owner(&own.ty))
    }

    /// Whether a clone of a type may differ from a second value, or may have to stay on its thread.
    pub fn is_entangled(&self, name: &str) -> bool {
        self.holds(vec![name.to_owned()], |name| ["Arc", "Rc", "dyn", "mut", "const"].contains(&name))
    }

    /// Whether a name, or one in the fields of the types that it leads to, is wanted.
    fn holds(&self, mut pending: Vec<String>, is_wanted: impl Fn(&str) -> bool) -> bool {
        let mut seen = HashSet::new();
        while let Some(name) = pending.pop() {
            if is_wanted(&name) {
                return true;
            }
            if let Some(fields) = self.fields.get(&name).filter(|_| seen.insert(name.clone())) {
                pending.extend(fields.iter().flat_map(|field| names(&field.ty)));
            }
        }
        false
    }
}

fn is_shared_owner(name: &str) -> bool {
    name == "Arc" || name == "Rc" || name.ends_with("Sender")
}

fn names(ty: &Type) -> impl Iterator<Item = String> + use<> {
    words(ty).into_iter().map(|word| word.ident.to_string())
}

struct Collector<'i> {
    items: &'i mut Items,
    file: FileId,
    owner: Option<String>,
}

impl Collector<'_> {
    fn add_fields<'f>(&mut self, owner: &Ident, generics: &syn::Generics, fields: impl IntoIterator<Item = &'f Field>) {
        self.items.generic_types.extend(generics.lt_token.map(|_| owner.to_string()));
        let members = fields.into_iter().enumerate().map(|(index, field)| Member {
            file: self.file,
            name: field.ident.as_ref().map_or_else(|| index.to_string(), Ident::to_string),
            ty: field.ty.clone(),
        });
        self.items.fields.entry(owner.to_string()).or_default().extend(members);
    }

    fn add_derives(&mut self, name: &Ident, generics: &syn::Generics, attributes: &[syn::Attribute]) {
        let derives_clone = attributes.iter().any(|own| own.path().is_ident("derive") && mentions(own, &["Clone"]));
        *self.items.clonable.entry(name.to_string()).or_insert(true) &= derives_clone && generics.params.is_empty();
    }

    fn within(&mut self, owner: Option<String>, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.owner, owner);
        visit(self);
        self.owner = outer;
    }
}

impl Visit<'_> for Collector<'_> {
    fn visit_signature(&mut self, signature: &Signature) {
        let receiver = Receiver::of(signature);
        self.items.functions.entry(signature.ident.to_string()).or_default().push(Function {
            file: self.file,
            owner: self.owner.clone(),
            receiver,
            callbacks: inputs(signature).map(|input| callback_inputs(&input.ty, &signature.generics)).collect(),
            arity: signature.inputs.len() - usize::from(receiver != Receiver::None),
            output: if let ReturnType::Type(_, ty) = &signature.output { Some((**ty).clone()) } else { None },
        });
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.within(None, |this| visit::visit_block(this, block));
    }

    fn visit_item_impl(&mut self, item: &ItemImpl) {
        self.within(type_name(&item.self_ty), |this| visit::visit_item_impl(this, item));
    }

    fn visit_impl_item_type(&mut self, item: &syn::ImplItemType) {
        if let Some(owner) = self.owner.clone().filter(|_| item.ident == "Target") {
            let target = Member { file: self.file, name: item.ident.to_string(), ty: item.ty.clone() };
            self.items.deref_targets.entry(owner).or_default().push(target);
        }
    }

    fn visit_item_trait(&mut self, item: &ItemTrait) {
        self.within(Some(item.ident.to_string()), |this| visit::visit_item_trait(this, item));
    }

    fn visit_item_struct(&mut self, item: &ItemStruct) {
        self.add_derives(&item.ident, &item.generics, &item.attrs);
        self.add_fields(&item.ident, &item.generics, &item.fields);
    }

    fn visit_item_enum(&mut self, item: &ItemEnum) {
        self.add_derives(&item.ident, &item.generics, &item.attrs);
        self.add_fields(&item.ident, &item.generics, item.variants.iter().flat_map(|variant| &variant.fields));
    }

    fn visit_item_type(&mut self, item: &ItemType) {
        let member = Member { file: self.file, name: String::new(), ty: (*item.ty).clone() };
        self.items.fields.entry(item.ident.to_string()).or_default().push(member);
        let Type::Path(named) = &*item.ty else { return };
        let mut path = segments(&named.path);
        let is_doubled = applied(&item.attrs).iter().any(|attribute| last_name(attribute.meta.path()) == "double");
        if let Some(last) = path.last_mut().filter(|_| is_doubled) {
            *last = mock_name(last);
        }
        if !is_absent_from_tests(&item.attrs) {
            let place = Place { file: self.file, offset: span(&item.ident).start };
            self.items.aliases.entry(item.ident.to_string()).or_default().push(Alias { place, path });
        }
    }

    fn visit_macro(&mut self, mac: &Macro) {
        let names = words(&mac.tokens).into_iter().filter(|word| !word.is_called());
        let calls = self.items.macro_words.entry(last_name(&mac.path)).or_default();
        calls.extend(names.map(|word| (self.file, word.ident)));
        macros::visit(self, mac);
    }
}

/// The `A` and `B` of a type that is, holds or is bounded by `Fn(A, B)` or a relative.
fn callback_inputs(ty: &Type, generics: &syn::Generics) -> Vec<Type> {
    let of_bound = |bound: &syn::TypeParamBound| {
        let syn::TypeParamBound::Trait(bound) = bound else { return None };
        let syn::PathArguments::Parenthesized(list) = &bound.path.segments.last()?.arguments else { return None };
        Some(list.inputs.iter().map(|input| input.ty.clone()).collect())
    };
    let found = match ty {
        Type::ImplTrait(own) => own.bounds.iter().find_map(of_bound),
        Type::TraitObject(own) => own.bounds.iter().find_map(of_bound),
        Type::FnPtr(own) => Some(own.inputs.iter().map(|input| input.ty.clone()).collect()),
        Type::Reference(syn::TypeReference { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) => {
            Some(callback_inputs(elem, generics))
        }
        Type::Path(named) => match generics.type_params().find(|own| named.path.is_ident(&own.ident)) {
            Some(parameter) => bounds(parameter, generics).find_map(of_bound),
            None => type_arguments(&named.path).next().map(|held| callback_inputs(held, generics)),
        },
        _ => None,
    };
    found.unwrap_or_default()
}
