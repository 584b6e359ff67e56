//! Variables, functions and method chains, and where each stands in the flow of its function.

use std::collections::HashMap;

use syn::{Expr, ExprMethodCall, Ident, Type};

use crate::source::Span;
use crate::source::syntax::{as_ident, method_calls, span};

/// An index into [`Bodies::variables`].
pub type VariableId = usize;

#[derive(Default)]
pub struct Bodies {
    pub variables: Vec<Variable>,
    /// The variable that the name at an offset means.
    pub(super) references: HashMap<usize, VariableId>,
    pub chains: Vec<Chain>,
    pub functions: Vec<Function>,
    /// The `macro_rules!` definitions.
    pub rules: Vec<Function>,
}

/// A local variable, a parameter, or a `$name` in a macro's rule.
pub struct Variable {
    pub name: Ident,
    /// Its `mut`.
    pub mutability: Option<Span>,
    pub ty: Option<Type>,
    pub initializer: Option<Expr>,
    /// Whether it is a closure's parameter with no written type.
    pub is_inferred: bool,
    /// For a parameter of a closure that is passed to a function.
    pub supplier: Option<Supplier>,
    pub position: Position,
    pub uses: Vec<Use>,
}

/// The function that calls a closure, and so decides the type of one of its parameters.
pub struct Supplier {
    pub function: String,
    /// Which of the function's arguments the closure is, counting from the last.
    pub argument: usize,
    pub parameter: usize,
}

pub struct Use {
    pub span: Span,
    pub access: Access,
}

/// What a use does to its variable, or to a part of it.
pub enum Access {
    Read,
    Assigned,
    Called,
    /// Borrows it mutably, or may.
    Mutated,
    Method {
        receiver: Box<Expr>,
        name: String,
    },
    /// Hands it to the macro with this name.
    Macro(String),
}

/// A function, or a macro's definition.
pub struct Function {
    pub name: String,
    pub span: Span,
    /// Its `#[test]` or the like.
    pub test_attribute: Option<Span>,
    /// The type that `Self` is.
    pub self_type: Option<Type>,
}

/// Where code stands in the flow of its function.
#[derive(Clone, Default)]
pub struct Position {
    /// An index into [`Bodies::functions`].
    pub function: Option<usize>,
    /// The name of the `macro_rules!` around it.
    pub rule: Option<String>,
    /// The innermost block around it.
    pub block: Span,
    /// The statements around it, outermost first.
    pub statements: Vec<Span>,
    pub branches: Vec<Branch>,
    /// How many loops and closures are around it.
    pub repetitions: usize,
}

/// One arm of an `if` or a `match`.
#[derive(Clone, Copy, PartialEq)]
pub struct Branch {
    /// The offset of the keyword.
    pub fork: usize,
    pub arm: usize,
    pub arms: usize,
}

/// An expression with all the method calls that follow it.
pub struct Chain {
    pub expr: Expr,
    /// With any attributes.
    pub span: Span,
    pub fate: Fate,
    pub slot: Slot,
    pub position: Position,
}

/// What becomes of an expression's value.
#[derive(Clone)]
pub enum Fate {
    Dropped,
    /// For the value of a branch, `opening` is the `let name = ` before the `if` or `match`.
    Stored {
        variable: VariableId,
        opening: Option<Span>,
    },
    /// It is what the macro around it expands to.
    Expanded,
    MacroArgument,
    Used,
}

/// The piece of code that an expression is all of.
#[derive(Clone)]
pub enum Slot {
    Statement(Span),
    /// The end of a block, with no semicolon.
    Tail(Span),
    /// A match arm with no braces.
    Arm(Span),
    Operand,
}

impl Bodies {
    pub fn variable_at(&self, offset: usize) -> Option<VariableId> {
        self.references.get(&offset).copied()
    }

    /// The variable that an expression is.
    pub fn variable(&self, expr: &Expr) -> Option<VariableId> {
        self.variable_at(span(as_ident(expr)?).start)
    }

    pub fn function_at(&self, offset: usize) -> Option<&Function> {
        self.functions.iter().rfind(|function| function.span.contains(&offset))
    }

    pub fn is_in_rule(&self, offset: usize) -> bool {
        self.rules.iter().any(|rule| rule.span.contains(&offset))
    }
}

impl Variable {
    pub fn is_reassigned(&self) -> bool {
        self.uses.iter().any(|one| matches!(one.access, Access::Assigned))
    }
}

impl Chain {
    /// The statement that it is all of, or else itself.
    pub fn statement(&self) -> &Span {
        if let Slot::Statement(statement) = &self.slot { statement } else { &self.span }
    }

    pub fn root(&self) -> &Expr {
        method_calls(&self.expr).0
    }

    pub fn calls(&self) -> Vec<&ExprMethodCall> {
        method_calls(&self.expr).1
    }
}
