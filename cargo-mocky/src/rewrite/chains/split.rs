//! Expectations that are kept in a variable, and built up over several statements or branches.
//!
//! A mockall step changes its expectation in place, at any time. A mocky stub exists from its `times` on, and its
//! narrowing is fixed by then. The three ways below get the steps into that order, the plainest first.

use super::pieces::{Piece, join};
use super::{closures, steps};
use crate::bodies::{Branch, Fate};
use crate::editing::Rewriter;
use crate::expectations::{Census, Ending, Expectation, Fragment, Stage};
use crate::rewrite::statements::write_statements;
use crate::source::lexer::code_only;
use crate::source::syntax::{mentions, span};

pub fn rewrite(rewriter: &mut Rewriter, census: &Census, expectation: &Expectation, pieces: Vec<Vec<Piece>>) {
    let Fate::Stored { variable, .. } = expectation.head().fate else { return };
    let variable = &rewriter.file.bodies.variables[variable];
    let base = &variable.position;
    let parts = expectation.fragments.iter().zip(pieces).map(|(fragment, pieces)| Part {
        fragment,
        pieces,
        branches: fragment.chain.position.branches.get(base.branches.len()..).unwrap_or_default(),
    });
    let split =
        Split { expectation, name: variable.name.to_string(), depth: base.statements.len(), parts: parts.collect() };

    let is_repeated = expectation.fragments.iter().any(|own| own.chain.position.repetitions != base.repetitions);
    let ending = census.ending(rewriter.file, expectation);
    let attributes = |fragment: &Fragment| code_only(rewriter.file.attributes(fragment.chain.statement()));
    let first = attributes(&expectation.fragments[0]);
    if let Some(other) = expectation.fragments.iter().find(|own| attributes(own) != first) {
        let message = "the statements of this expectation have different attributes, so they cannot be joined";
        return rewriter.problem(&other.chain.expr, message, "write a whole chain under each attribute");
    }
    if let Some((preamble, statement)) = steps::preamble(rewriter, expectation).zip(base.statements.last()) {
        let gap = rewriter.file.source.new_line_like(statement.start);
        rewriter.edits.insert(statement.start, format!("{}{preamble};{gap}", rewriter.file.attributes(statement)));
    }
    let is_done = !is_repeated
        && (split.as_one_chain(rewriter, ending)
            || first.is_empty() && (split.through_variable(rewriter) || split.in_each_branch(rewriter)));
    if !is_done {
        let advice = "in each branch, write the whole expectation as one chain";
        return rewriter.problem(
            &variable.name,
            "the steps of this expectation cannot be put in the order that mocky needs",
            advice,
        );
    }
    // Branches no longer give the expectation as their value.
    let mut openings: Vec<_> = expectation
        .fragments
        .iter()
        .filter_map(|fragment| match &fragment.chain.fate {
            Fate::Stored { opening, .. } => opening.clone(),
            _ => None,
        })
        .collect();
    openings.dedup();
    openings.into_iter().for_each(|opening| rewriter.edits.replace(opening, ""));
}

struct Split<'e> {
    expectation: &'e Expectation<'e>,
    /// Of the variable.
    name: String,
    /// How many statements are around its `let`, with that one.
    depth: usize,
    parts: Vec<Part<'e>>,
}

struct Part<'e> {
    fragment: &'e Fragment<'e>,
    pieces: Vec<Piece>,
    /// The branches that it is in, and the variable is not.
    branches: &'e [Branch],
}

impl Part<'_> {
    fn start(&self) -> usize {
        self.fragment.chain.span.start
    }

    fn is_conditional(&self) -> bool {
        !self.branches.is_empty()
    }

    fn has(&self, stages: &[Stage]) -> bool {
        self.pieces.iter().any(|piece| stages.contains(&piece.stage))
    }

    fn only(&self, stages: &[Stage]) -> Vec<Piece> {
        self.pieces.iter().filter(|piece| stages.contains(&piece.stage)).cloned().collect()
    }

    /// Whether no run of the code reaches both.
    fn excludes(&self, other: &Self) -> bool {
        self.branches.iter().zip(other.branches).any(|(own, other)| own.fork == other.fork && own.arm != other.arm)
    }
}

const SHAPING: [Stage; 2] = [Stage::Narrowing, Stage::Count];
const FINISHING: [Stage; 2] = [Stage::Sequence, Stage::Answer];
const ALL: [Stage; 4] = [Stage::Narrowing, Stage::Count, Stage::Sequence, Stage::Answer];

impl Split<'_> {
    /// Whether some steps of a part mean the same at another offset: no other code on the way touches their variables.
    fn can_move(&self, rewriter: &Rewriter, part: &Part, stages: &[Stage], to: usize) -> bool {
        let bodies = &rewriter.file.bodies;
        let way = part.start().min(to)..part.start().max(to);
        let is_other = |offset: usize| {
            way.contains(&offset) && !self.parts.iter().any(|own| own.fragment.chain.span.contains(&offset))
        };
        let steps = part.fragment.steps.iter().filter(|step| stages.contains(&step.stage));
        steps.flat_map(|step| &step.call.args).flat_map(|argument| closures::captures(rewriter, argument)).all(
            |variable| {
                let name = &bodies.variables[variable].name;
                let mut namesakes = bodies.variables.iter().filter(|other| other.name == *name);
                !namesakes.any(|other| {
                    is_other(span(&other.name).start) || other.uses.iter().any(|one| is_other(one.span.start))
                })
            },
        )
    }

    /// With no branches, all the steps join the last statement.
    fn as_one_chain(&self, rewriter: &mut Rewriter, ending: Ending) -> bool {
        let Some((last, earlier)) = self.parts.split_last() else { return false };
        if self.parts.iter().any(|part| part.is_conditional() || !self.can_move(rewriter, part, &ALL, last.start())) {
            return false;
        }
        let pieces = self.parts.iter().flat_map(|part| part.pieces.clone()).collect();
        let chain = steps::chain(rewriter, self.expectation, self.parts[0].fragment, pieces, ending);
        for part in earlier {
            // The last statement has the same attributes.
            let statement = part.fragment.chain.statement();
            rewriter.mark_translated(statement.start..statement.start + rewriter.file.attributes(statement).len());
            write_statements(rewriter, part.fragment.chain, &[]);
        }
        write_statements(rewriter, last.fragment.chain, &[chain]);
        true
    }

    /// The variable holds a recorder until its narrowing and count are known, and the stub from then on.
    ///
    /// ```text
    /// let e = mock.expect_f();                 let e = &mock.f;
    ///                                          let mut times = mocky::Times::from(..);
    /// if strict { e.times(1); }                if strict { times = mocky::Times::from(1); }
    ///                                          let e = e.times(times);
    /// e.return_const(2);                       e.returns(2);
    /// ```
    fn through_variable(&self, rewriter: &mut Rewriter) -> bool {
        let shaped = self.parts.iter().rposition(|part| part.has(&SHAPING)).unwrap_or(0);
        let Some(statement) = self.parts[shaped].fragment.chain.position.statements.get(self.depth - 1) else {
            return false;
        };
        let (early, late) = self.parts.split_at(self.parts.partition_point(|part| part.start() < statement.end));
        let narrowings: Vec<_> = early.iter().filter(|part| part.has(&[Stage::Narrowing])).collect();
        let is_blocked = |part: &Part| {
            if part.is_conditional() {
                part.has(&FINISHING)
            } else {
                !self.can_move(rewriter, part, &FINISHING, statement.end)
            }
        };
        if self.parts[0].is_conditional() || early.iter().any(is_blocked) || !are_exclusive(&narrowings) {
            return false;
        }

        let name = &self.name;
        let counter = self.counter(rewriter, early);
        let deferred: Vec<_> = early.iter().flat_map(|part| part.only(&FINISHING)).collect();
        for (index, part) in early.iter().enumerate() {
            let mut statements = Vec::new();
            let narrowing = join(part.only(&[Stage::Narrowing]));
            let count = part.only(&[Stage::Count]).pop().map(|piece| piece.text);
            let is_last = index + 1 == early.len() && !part.is_conditional();
            let closing = if is_last && counter.is_none() {
                count.clone().unwrap_or_else(|| ".times(..)".into())
            } else {
                String::new()
            };
            if index == 0 {
                statements.push(self.declaration(rewriter, &narrowings, narrowing + &closing));
            } else if !narrowing.is_empty() || !closing.is_empty() {
                statements.push(format!(
                    "{}{name} = {name}{narrowing}{closing}",
                    if part.is_conditional() { "" } else { "let " }
                ));
            }
            if let Some(counter) = &counter {
                let value = count.as_deref().map(|count| &count[".times".len()..]);
                let is_reassigned = early[1..].iter().any(|later| later.has(&[Stage::Count]));
                match (index, value) {
                    (0, _) => {
                        let keyword = if is_reassigned { "let mut" } else { "let" };
                        statements.push(format!("{keyword} {counter} = mocky::Times::from{}", value.unwrap_or("(..)")));
                    }
                    (_, Some(value)) => statements.push(format!("{counter} = mocky::Times::from{value}")),
                    _ => {}
                }
            }
            write_statements(rewriter, part.fragment.chain, &statements);
        }

        let new_line = rewriter.file.source.new_line_like(statement.start);
        let mut after = String::new();
        if counter.is_some() || early.last().is_some_and(Part::is_conditional) {
            after += &format!("{new_line}let {name} = {name}.times({});", counter.as_deref().unwrap_or(".."));
        }
        if !deferred.is_empty() {
            after += &format!("{new_line}{name}{};", join(deferred));
        }
        rewriter.edits.insert(statement.end, after);
        for part in late {
            let steps = join(part.pieces.clone());
            write_statements(
                rewriter,
                part.fragment.chain,
                Some(format!("{name}{steps}")).filter(|_| !steps.is_empty()).as_slice(),
            );
        }
        true
    }

    /// A variable for the count, unless it is given just where the stub is made.
    fn counter(&self, rewriter: &Rewriter, early: &[Part]) -> Option<String> {
        let is_elsewhere = |(index, part): (usize, &Part)| {
            part.has(&[Stage::Count]) && (part.is_conditional() || index + 1 < early.len())
        };
        let taken = |name: &String| mentions(&rewriter.file.source.tokens, &[name]);
        let mut names = (1..).map(|copies| format!("{}{}", self.name, "_times".repeat(copies)));
        early.iter().enumerate().any(is_elsewhere).then(|| names.find(|name| !taken(name))).flatten()
    }

    fn declaration(&self, rewriter: &mut Rewriter, narrowings: &[&Part], steps: String) -> String {
        let recorder = steps::recorder(rewriter, self.expectation, self.parts[0].fragment, &[]);
        let name = &self.name;
        if narrowings.iter().any(|part| part.is_conditional()) {
            // Narrowing changes a recorder's type, so a variable that may be narrowed must start so.
            let anything = vec!["_"; self.expectation.method.params.len()].join(", ");
            return format!("let mut {name} = {recorder}.when(|{anything}| true)");
        }
        let borrow = if steps.is_empty() && !recorder.ends_with(')') { "&" } else { "" };
        format!("let {name} = {borrow}{recorder}{steps}")
    }

    /// Where every run takes exactly one of the branches, each gets the whole chain.
    fn in_each_branch(&self, rewriter: &mut Rewriter) -> bool {
        let (arms, shared): (Vec<_>, Vec<_>) = self.parts.iter().partition(|part| part.is_conditional());
        let paths: Vec<_> = arms.iter().map(|arm| arm.branches).collect();
        // An expectation with no steps only fails its calls, as a strict mock does by itself.
        let may_be_left_out = shared.iter().all(|part| part.pieces.iter().all(|piece| piece.stage == Stage::Narrowing));
        let can_move = |part: &&Part| arms.iter().all(|arm| self.can_move(rewriter, part, &ALL, arm.start()));
        if arms.is_empty()
            || !are_exclusive(&arms)
            || !(may_be_left_out || is_exhaustive(&paths))
            || !shared.iter().all(can_move)
        {
            return false;
        }
        for arm in &arms {
            let own = self.parts.iter().filter(|part| !part.is_conditional() || std::ptr::eq(*part, *arm));
            let head = if arm.fragment.opener.is_some() { arm.fragment } else { self.parts[0].fragment };
            let chain = steps::chain(
                rewriter,
                self.expectation,
                head,
                own.flat_map(|part| part.pieces.clone()).collect(),
                Ending::Counted,
            );
            write_statements(rewriter, arm.fragment.chain, &[chain]);
        }
        shared.iter().for_each(|part| write_statements(rewriter, part.fragment.chain, &[]));
        true
    }
}

fn are_exclusive(parts: &[&Part]) -> bool {
    parts.iter().enumerate().all(|(index, part)| parts[..index].iter().all(|earlier| earlier.excludes(part)))
}

/// Whether every run takes one of these paths through the branches.
fn is_exhaustive(paths: &[&[Branch]]) -> bool {
    let Some(first) = paths.first() else { return false };
    let Some(&Branch { fork, arms, .. }) = first.first() else { return true };
    (0..arms).all(|arm| {
        let within = paths.iter().filter_map(|path| path.strip_prefix(&[Branch { fork, arm, arms }]));
        is_exhaustive(&within.collect::<Vec<_>>())
    })
}
