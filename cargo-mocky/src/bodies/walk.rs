//! The walk that fills [`Bodies`].

use std::collections::HashMap;

use syn::visit::{self, Visit};
use syn::{Attribute, Block, Expr, ExprIf, ExprMatch, Ident, Local, Macro, Member, Pat, Signature, Stmt, Type};

use super::{Access, Bodies, Branch, Chain, Fate, Function, Position, Slot, Supplier, Use, Variable, VariableId};
use crate::source::Span;
use crate::source::macros::{self, Content, metavariable};
use crate::source::syntax::{as_call, as_ident, last_name, method_calls, root_variable, span, split_type, tail, words};

pub fn bodies(file: &syn::File) -> Bodies {
    let mut walk = Walk::default();
    walk.visit_file(file);
    walk.bodies
}

#[derive(Default)]
struct Walk {
    bodies: Bodies,
    position: Position,
    /// Oldest first.
    in_scope: Vec<VariableId>,
    metavariables: HashMap<String, VariableId>,
    self_type: Option<Type>,
    /// What a parent knows of expressions that the walk has yet to reach.
    fates: HashMap<Span, (Fate, Slot)>,
    accesses: HashMap<usize, Access>,
}

impl Walk {
    /// Walks something whose variables and position end with it.
    fn nested(&mut self, walk: impl FnOnce(&mut Self)) {
        let position = self.position.clone();
        let visible = self.in_scope.len();
        walk(self);
        self.position = position;
        self.in_scope.truncate(visible);
    }

    fn repeated(&mut self, walk: impl FnOnce(&mut Self)) {
        self.nested(|this| {
            this.position.repetitions += 1;
            walk(this);
        });
    }

    fn branch(&mut self, branch: Branch, walk: impl FnOnce(&mut Self)) {
        self.nested(|this| {
            this.position.branches.push(branch);
            walk(this);
        });
    }

    /// Makes a variable, which is not in scope yet.
    fn declare(&mut self, name: &Ident, mutability: Option<Span>, ty: Option<&Type>) -> VariableId {
        let name = name.clone();
        let ty = ty.cloned();
        let position = self.position.clone();
        self.bodies.references.insert(span(&name).start, self.bodies.variables.len());
        self.bodies.variables.push(Variable {
            name,
            mutability,
            ty,
            initializer: None,
            is_inferred: false,
            supplier: None,
            position,
            uses: Vec::new(),
        });
        self.bodies.variables.len() - 1
    }

    /// Declares the variable of a pattern that is only a name.
    fn declare_simple(&mut self, pattern: &Pat) -> Option<VariableId> {
        let (Pat::Ident(own), ty) = split_type(pattern) else { return None };
        let mutability = own.mutability.as_ref().filter(|_| own.by_ref.is_none()).map(span);
        (!own.ident.to_string().starts_with(char::is_uppercase)).then(|| self.declare(&own.ident, mutability, ty))
    }

    fn find(&mut self, name: &Ident) -> Option<VariableId> {
        let variables = &self.bodies.variables;
        let found = self.in_scope.iter().rfind(|&&variable| variables[variable].name == *name).copied();
        let written = name.to_string();
        if found.is_some() || metavariable(&written).is_none() {
            return found;
        }
        let variable = self.metavariables.get(&written).copied().unwrap_or_else(|| self.declare(name, None, None));
        self.metavariables.insert(written, variable);
        Some(variable)
    }

    fn mention(&mut self, name: &Ident) {
        let Some(variable) = self.find(name) else { return };
        let span = span(name);
        let access = self.accesses.remove(&span.start).unwrap_or(Access::Read);
        self.bodies.references.insert(span.start, variable);
        self.bodies.variables[variable].uses.push(Use { span, access });
    }

    fn foresee_access(&mut self, place: &Expr, access: impl FnOnce() -> Access) {
        if let Some(variable) = root_variable(place) {
            self.accesses.entry(span(variable).start).or_insert_with(access);
        }
    }

    /// Gives a fate to an expression, or else to the value of each of its branches.
    fn foresee(&mut self, expr: &Expr, fate: &Fate, slot: Slot) {
        let ending = |this: &mut Self, block: &Block| {
            if let Some(last) = tail(block) {
                this.foresee(last, fate, Slot::Tail(span(last)));
            }
        };
        match expr {
            Expr::Block(inner) => ending(self, &inner.block),
            Expr::Unsafe(inner) => ending(self, &inner.block),
            Expr::If(fork) => {
                ending(self, &fork.then_branch);
                fork.else_branch.iter().for_each(|(_, other)| self.foresee(other, fate, Slot::Operand));
            }
            Expr::Match(fork) => {
                fork.arms.iter().for_each(|arm| self.foresee(&arm.body, fate, Slot::Arm(span(&arm.body))))
            }
            _ => _ = self.fates.insert(span(expr), (fate.clone(), slot)),
        }
    }

    fn foresee_stored(&mut self, value: &Expr, variable: VariableId, start: usize, slot: Slot) {
        let has_branches = matches!(value, Expr::Block(_) | Expr::Unsafe(_) | Expr::If(_) | Expr::Match(_));
        self.foresee(value, &Fate::Stored { variable, opening: has_branches.then(|| start..span(value).start) }, slot);
    }

    /// Gives each variable in a tuple or struct pattern the part of `value` that it starts as.
    fn destructure(&mut self, pattern: &Pat, value: &Expr) {
        let part = |member: Member| syn::parse_quote!((#value).#member);
        match (split_type(pattern).0, value) {
            (Pat::Ident(own), _) => {
                if let Some(variable) = self.bodies.variable_at(span(&own.ident).start) {
                    self.bodies.variables[variable].initializer = Some(value.clone());
                }
            }
            (Pat::Tuple(own), _) if own.elems.iter().any(|element| matches!(element, Pat::Rest(_))) => {}
            (Pat::Tuple(own), Expr::Tuple(tuple)) => {
                own.elems.iter().zip(&tuple.elems).for_each(|(element, value)| self.destructure(element, value))
            }
            (Pat::Tuple(own), _) => {
                own.elems.iter().enumerate().for_each(|(index, element)| self.destructure(element, &part(index.into())))
            }
            (Pat::Struct(own), _) => {
                own.fields.iter().for_each(|field| self.destructure(&field.pat, &part(field.member.clone())))
            }
            _ => {}
        }
    }

    fn function(&mut self, attributes: &[Attribute], signature: &Signature, block: &Block) {
        let is_test = |attribute: &&Attribute| last_name(attribute.path()).contains("test");
        let function = Function {
            name: signature.ident.to_string(),
            span: span(signature).start..block.brace_token.span.close().byte_range().end,
            test_attribute: attributes.iter().find(is_test).map(span),
            self_type: self.self_type.clone(),
        };
        let outer = std::mem::take(&mut self.in_scope);
        self.nested(|this| {
            let index = Some(this.bodies.functions.len());
            let rule = this.position.rule.take();
            this.position = Position { function: index, rule, ..Position::default() };
            this.bodies.functions.push(function);
            signature.inputs.iter().for_each(|input| this.visit_fn_arg(input));
            this.visit_block(block);
        });
        self.in_scope = outer;
    }

    fn chain(&mut self, expr: &Expr) {
        let (root, calls) = method_calls(expr);
        let whole = span(expr);
        let (fate, slot) = self.fates.remove(&whole).unwrap_or((Fate::Used, Slot::Operand));
        let is_mockalls = |name: String| name.ends_with("_context") || name == "checkpoint";
        let is_stored_name = matches!((root, &fate), (Expr::Path(_) | Expr::Macro(_), Fate::Stored { .. }));
        if !calls.is_empty() || is_stored_name || as_call(root).is_some_and(|(path, _)| is_mockalls(last_name(path))) {
            self.bodies.chains.push(Chain {
                expr: expr.clone(),
                span: whole,
                fate,
                slot,
                position: self.position.clone(),
            });
        }
        if let Some(first) = calls.first() {
            self.foresee_access(root, || Access::Method {
                receiver: Box::new(root.clone()),
                name: first.method.to_string(),
            });
        }
        visit::visit_expr(self, root);
        calls.iter().flat_map(|call| &call.args).for_each(|argument| self.visit_expr(argument));
        if let Some((path, call)) = as_call(root) {
            self.supply(&last_name(path), call.args.iter());
        }
        calls.iter().for_each(|call| self.supply(&call.method.to_string(), call.args.iter()));
    }

    /// Notes the function that each closure among its `arguments` is passed to.
    fn supply<'e>(&mut self, function: &str, arguments: impl DoubleEndedIterator<Item = &'e Expr>) {
        for (argument, expr) in arguments.rev().enumerate() {
            let Expr::Closure(closure) = expr else { continue };
            for (parameter, input) in closure.inputs.iter().enumerate() {
                if let Pat::Ident(own) = split_type(input).0
                    && let Some(variable) = self.bodies.variable_at(span(&own.ident).start)
                {
                    let supplier = Supplier { function: function.to_owned(), argument, parameter };
                    self.bodies.variables[variable].supplier = Some(supplier);
                }
            }
        }
    }

    fn rule(&mut self, statements: &[Stmt]) {
        self.metavariables.clear();
        if let Some(Stmt::Expr(last, None)) = statements.last() {
            self.foresee(last, &Fate::Expanded, Slot::Operand);
        }
        self.repeated(|this| statements.iter().for_each(|statement| this.visit_stmt(statement)));
    }
}

impl Visit<'_> for Walk {
    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        let outer = self.self_type.replace((*item.self_ty).clone());
        visit::visit_item_impl(self, item);
        self.self_type = outer;
    }

    fn visit_item_fn(&mut self, item: &syn::ItemFn) {
        self.function(&item.attrs, &item.sig, &item.block);
    }

    fn visit_impl_item_fn(&mut self, item: &syn::ImplItemFn) {
        self.function(&item.attrs, &item.sig, &item.block);
    }

    fn visit_trait_item_fn(&mut self, item: &syn::TraitItemFn) {
        item.default.iter().for_each(|block| self.function(&item.attrs, &item.sig, block));
    }

    fn visit_foreign_item_fn(&mut self, _: &syn::ForeignItemFn) {}

    fn visit_item_macro(&mut self, item: &syn::ItemMacro) {
        self.nested(|this| {
            if let Some(name) = &item.ident {
                this.position.rule = Some(name.to_string());
                let name = name.to_string();
                let span = span(&item.mac);
                this.bodies.rules.push(Function { name, span, test_attribute: None, self_type: None });
            }
            this.visit_macro(&item.mac);
        });
    }

    fn visit_receiver(&mut self, receiver: &syn::Receiver) {
        let name = Ident::new("self", receiver.self_token.span);
        let ty = self.self_type.clone();
        let variable = self.declare(&name, receiver.mutability.as_ref().map(span), ty.as_ref());
        self.in_scope.push(variable);
    }

    fn visit_pat_type(&mut self, typed: &syn::PatType) {
        self.visit_pat(&Pat::Type(typed.clone()));
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        match self.declare_simple(pattern) {
            Some(variable) => self.in_scope.push(variable),
            None => visit::visit_pat(self, split_type(pattern).0),
        }
    }

    fn visit_block(&mut self, block: &Block) {
        self.nested(|this| {
            this.position.block = block.brace_token.span.join().byte_range();
            visit::visit_block(this, block);
        });
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        let whole = span(statement);
        if let Stmt::Expr(expr, Some(_)) = statement {
            self.foresee(expr, &Fate::Dropped, Slot::Statement(whole.clone()));
        }
        self.position.statements.push(whole);
        visit::visit_stmt(self, statement);
        self.position.statements.pop();
    }

    fn visit_local(&mut self, local: &Local) {
        let variable = self.declare_simple(&local.pat);
        if let Some(initializer) = &local.init {
            let whole = span(local);
            if let Some(variable) = variable {
                self.bodies.variables[variable].initializer = Some((*initializer.expr).clone());
                self.foresee_stored(&initializer.expr, variable, whole.start, Slot::Statement(whole));
            } else if matches!(local.pat, Pat::Wild(_)) {
                self.foresee(&initializer.expr, &Fate::Dropped, Slot::Statement(whole));
            }
            self.visit_local_init(initializer);
        }
        match variable {
            Some(variable) => self.in_scope.push(variable),
            None => {
                self.visit_pat(&local.pat);
                local.init.iter().for_each(|initializer| self.destructure(&local.pat, &initializer.expr));
            }
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::MethodCall(_) | Expr::Path(_) | Expr::Macro(_) => return self.chain(expr),
            Expr::Call(call) => {
                self.foresee_access(&call.func, || Access::Called);
                return self.chain(expr);
            }
            Expr::Reference(borrow) if borrow.mutability.is_some() => {
                self.foresee_access(&borrow.expr, || Access::Mutated)
            }
            Expr::RawAddr(address) => self.foresee_access(&address.expr, || Access::Mutated),
            Expr::Binary(binary) if is_assignment(binary.op) => self.foresee_access(&binary.left, || Access::Mutated),
            Expr::Assign(assignment) => {
                let variable = as_ident(&assignment.left).and_then(|name| self.find(name));
                self.foresee_access(&assignment.left, || {
                    if variable.is_some() { Access::Assigned } else { Access::Mutated }
                });
                if let Some(variable) = variable {
                    let whole = span(expr);
                    let slot = self.fates.remove(&whole).map_or(Slot::Arm(whole.clone()), |(_, slot)| slot);
                    self.foresee_stored(&assignment.right, variable, whole.start, slot);
                }
            }
            Expr::Closure(closure) => {
                self.repeated(|this| visit::visit_expr(this, expr));
                for input in closure.inputs.iter().filter(|input| split_type(input).1.is_none()) {
                    for word in words(input) {
                        let Some(variable) = self.bodies.variable_at(span(&word.ident).start) else { continue };
                        self.bodies.variables[variable].is_inferred = true;
                    }
                }
                return;
            }
            Expr::Loop(_) | Expr::While(_) => return self.repeated(|this| visit::visit_expr(this, expr)),
            Expr::ForLoop(each) => {
                self.visit_expr(&each.expr);
                return self.repeated(|this| {
                    this.visit_pat(&each.pat);
                    this.visit_block(&each.body);
                });
            }
            Expr::Let(condition) => {
                self.visit_expr(&condition.expr);
                return self.visit_pat(&condition.pat);
            }
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_expr_path(&mut self, named: &syn::ExprPath) {
        named.path.get_ident().into_iter().for_each(|name| self.mention(name));
    }

    fn visit_expr_if(&mut self, fork: &ExprIf) {
        let arm = |arm| Branch { fork: span(&fork.if_token).start, arm, arms: 2 };
        self.nested(|this| {
            this.visit_expr(&fork.cond);
            this.branch(arm(0), |this| this.visit_block(&fork.then_branch));
        });
        fork.else_branch.iter().for_each(|(_, other)| self.branch(arm(1), |this| this.visit_expr(other)));
    }

    fn visit_expr_match(&mut self, fork: &ExprMatch) {
        self.visit_expr(&fork.expr);
        for (index, arm) in fork.arms.iter().enumerate() {
            let branch = Branch { fork: span(&fork.match_token).start, arm: index, arms: fork.arms.len() };
            self.branch(branch, |this| this.visit_arm(arm));
        }
    }

    fn visit_macro(&mut self, mac: &Macro) {
        for content in macros::contents(mac) {
            match content {
                Content::Rule(statements) => self.rule(&statements),
                // The macro may run its code any number of times.
                Content::Statements(code) => self.repeated(|this| code.iter().for_each(|stmt| this.visit_stmt(stmt))),
                Content::Arguments(arguments) => self.repeated(|this| {
                    for argument in &arguments {
                        this.foresee(argument, &Fate::MacroArgument, Slot::Operand);
                        this.foresee_access(argument, || Access::Macro(last_name(&mac.path)));
                        this.visit_expr(argument);
                    }
                }),
                Content::Word(word) => {
                    self.accesses.insert(span(&word).start, Access::Macro(last_name(&mac.path)));
                    self.mention(&word);
                }
            }
        }
    }
}

fn is_assignment(operator: syn::BinOp) -> bool {
    use syn::BinOp::{Eq, Ge, Le, Ne};
    !matches!(operator, Eq(_) | Ne(_) | Le(_) | Ge(_)) && quote::quote!(#operator).to_string().ends_with('=')
}
