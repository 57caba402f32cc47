//! Fires rules on a tree.

use std::ops::ControlFlow;

use foldhash::HashSet;
use tei_xml::lexical::whitespace;
use tei_xml::{Code, Diagnostic};
use tei_xpath::tables::ExprId;
use tei_xpath::{Cause, Evaluator, Failure, Files, Node, NodeId, Paths, Tree};

use super::tables::{Check, Rule, Rules};

/// Hands over the findings in document order, each with the element that it is placed at, until
/// `sink` breaks.
pub(super) fn findings<'a>(
    rules: &'a Rules,
    tree: &'a Tree,
    files: Files<'a>,
    sink: &mut dyn FnMut(NodeId, Diagnostic) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let (found, unread, paths) = Default::default();
    let evaluator = Evaluator::new(&rules.program, tree, files);
    let mut run = Run { rules, tree, evaluator, found, unread, paths };
    for pattern in rules.rules.chunk_by(|rule, next| rule.pattern == next.pattern) {
        let Some(documents) = pattern[0].documents else {
            run.pattern(pattern, tree);
            continue;
        };
        for Node { tree, .. } in run.nodes(&pattern[0], documents, tree.root()) {
            run.pattern(pattern, tree);
        }
    }
    let mut found = std::mem::take(&mut run.found);
    found.sort_by_key(|it| run.place_of(it).id);
    found.iter().try_for_each(|it| sink(run.place_of(it).element(), run.worded(it)))
}

/// A finding that is not yet worded, and so takes little memory.
struct Finding<'a> {
    pattern: u32,
    subject: Node<'a>,
    /// The check that fired and its node, or why there is no answer.
    outcome: Result<(&'a Check, Node<'a>), Failure>,
}

struct Run<'a> {
    rules: &'a Rules,
    tree: &'a Tree,
    evaluator: Evaluator<'a>,
    found: Vec<Finding<'a>>,
    /// Why files could not be read. Each is said once.
    unread: HashSet<String>,
    paths: Paths,
}

impl<'a> Run<'a> {
    /// Whether the names in the document show that a rule applies to none of its nodes.
    #[inline]
    fn is_idle(&self, rule: &Rule) -> bool {
        let needs = rule.needs.of(&self.rules.needs);
        !needs.is_empty() && needs.iter().all(|&name| self.evaluator.lacks(name))
    }

    fn nodes(&mut self, rule: &Rule, expr: ExprId, root: Node<'a>) -> Vec<Node<'a>> {
        self.evaluator.select(expr, root).unwrap_or_else(|failure| {
            self.unchecked(rule, root, failure);
            Vec::new()
        })
    }

    #[inline(always)]
    fn pattern(&mut self, pattern: &[Rule], tree: &'a Tree) {
        let mut taken = None;
        for (index, rule) in pattern.iter().enumerate() {
            // Most rules are about names that the document lacks.
            if !(std::ptr::eq(tree, self.tree) && self.is_idle(rule)) {
                self.rule(rule, tree, &mut taken, index + 1 == pattern.len());
            }
        }
    }

    /// `taken` has the nodes that have fired an earlier rule of the pattern.
    fn rule(
        &mut self,
        rule: &Rule,
        tree: &'a Tree,
        taken: &mut Option<HashSet<NodeId>>,
        is_last: bool,
    ) {
        let mut nodes = self.nodes(rule, rule.context, tree.root());
        let is_taken = |id| taken.as_ref().is_some_and(|all| all.contains(&id));
        nodes.retain(|node| std::ptr::eq(node.tree, tree) && !is_taken(node.id));
        if !is_last {
            taken.get_or_insert_default().extend(nodes.iter().map(|node| node.id));
        }
        let checks = rule.checks.of(&self.rules.checks);
        checks.iter().for_each(|check| self.check(rule, check, &nodes));
    }

    fn check(&mut self, rule: &Rule, check: &'a Check, nodes: &[Node<'a>]) {
        let mut lacks_file = false;
        for &node in nodes {
            match self.evaluator.holds(check.fires, node) {
                Ok(false) => {}
                Ok(true) => self.fire(rule, check, node),
                Err(failure)
                    if failure.cause() == Cause::Unreadable
                        && std::mem::replace(&mut lacks_file, true) => {}
                Err(failure) => self.unchecked(rule, node, failure),
            }
            if self.evaluator.is_exhausted() {
                break;
            }
        }
    }

    fn fire(&mut self, rule: &Rule, check: &'a Check, node: Node<'a>) {
        let first = |expr| self.evaluator.run(expr, node).ok()?.first()?.as_node().ok();
        let subject = check.subject.and_then(first).unwrap_or(node);
        self.found.push(Finding { pattern: rule.pattern, subject, outcome: Ok((check, node)) });
    }

    fn unchecked(&mut self, rule: &Rule, subject: Node<'a>, failure: Failure) {
        if failure.cause() != Cause::Unreadable || self.unread.insert(failure.to_string()) {
            self.found.push(Finding { pattern: rule.pattern, subject, outcome: Err(failure) });
        }
    }

    /// What is found in another document is placed at the root of this one.
    fn place_of(&self, finding: &Finding<'a>) -> Node<'a> {
        if std::ptr::eq(finding.subject.tree, self.tree) {
            finding.subject
        } else {
            self.tree.root()
        }
    }

    /// A finding stands even if it cannot be worded.
    fn text(&self, expr: ExprId, node: Node<'a>) -> String {
        match self.evaluator.run(expr, node) {
            Ok(value) => {
                let text = value.first().map(|it| it.clone().into_text()).unwrap_or_default();
                whitespace::collapse(&text).into_owned()
            }
            Err(cause) => format!("a rule is broken here, and its message cannot be made: {cause}"),
        }
    }

    fn worded(&mut self, Finding { pattern, subject, outcome }: &Finding<'a>) -> Diagnostic {
        let id = Some(&*self.rules.patterns[*pattern as usize]).filter(|id| !id.is_empty());
        let finding = match outcome {
            &Ok((check, node)) => {
                let make = if check.is_warning { Diagnostic::warning } else { Diagnostic::error };
                make(Code::Rule, self.text(check.message, node))
                    .with_help(check.help.map(|help| self.text(help, node)))
            }
            Err(failure) => {
                let which = id.map_or("a rule".to_owned(), |id| format!("the rule `{id}`"));
                let message = format!("{which} cannot be checked here: {failure}");
                Diagnostic::warning(Code::UncheckedRule, message)
            }
        };
        let (finding, path) = (finding.with_rule(id.map(str::to_owned)), self.paths.of(*subject));
        if std::ptr::eq(subject.tree, self.tree) {
            return finding.with_path(path);
        }
        let file =
            subject.tree.path().map(|it| format!(" of {}", it.display())).unwrap_or_default();
        let help = finding.help().map(|help| format!("; {help}")).unwrap_or_default();
        finding.with_help(format!("this is at {path}{file}{help}")).with_path("/".to_owned())
    }
}
