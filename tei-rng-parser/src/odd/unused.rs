//! A module brings all its classes, macros and datatypes. Those that nothing uses are left out.

use std::collections::HashMap;

use crate::ast::{Component, ComponentKind, Pattern, PatternKind};

/// Keeps each group of components that is marked as needed, or that a kept one refers to.
pub(super) fn prune(groups: Vec<(Vec<Component>, bool)>) -> Vec<Component> {
    let mut homes = HashMap::new();
    for (index, (components, _)) in groups.iter().enumerate() {
        for component in components {
            if let ComponentKind::Definition(definition) = &component.kind
                && let Some(name) = &definition.name
            {
                homes.entry(name.as_str()).or_insert(index);
            }
        }
    }
    let mut is_kept = vec![false; groups.len()];
    let mut pending: Vec<_> = (0..groups.len()).filter(|&index| groups[index].1).collect();
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut is_kept[index], true) {
            in_components(&groups[index].0, &mut |name| pending.extend(homes.get(name)));
        }
    }
    groups
        .into_iter()
        .zip(is_kept)
        .filter(|(_, is_kept)| *is_kept)
        .flat_map(|((components, _), _)| components)
        .collect()
}

fn in_components(components: &[Component], visit: &mut dyn FnMut(&str)) {
    for component in components {
        match &component.kind {
            ComponentKind::Definition(definition) => in_pattern(&definition.pattern, visit),
            ComponentKind::Div(inner) => in_components(inner, visit),
            ComponentKind::Include(include) => [&include.included, &include.overrides]
                .into_iter()
                .for_each(|inner| in_components(inner, visit)),
            ComponentKind::Annotation(_) => {}
        }
    }
}

fn in_pattern(pattern: &Pattern, visit: &mut dyn FnMut(&str)) {
    match &pattern.kind {
        PatternKind::Ref(name) | PatternKind::ParentRef(name) => visit(name),
        PatternKind::Grammar(components) => in_components(components, visit),
        _ => pattern.children().iter().for_each(|child| in_pattern(child, visit)),
    }
}
