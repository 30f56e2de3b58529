//! Checks across a whole grammar: non-terminals that never finish, and items never granted.

use std::collections::BTreeSet;

use super::error::ErrorList;
use super::rule::Rule;
use super::symbol::Symbol;

/// Makes `spends` a property of the item: said of its key or of one lock, it holds for every lock.
pub(super) fn share_spending(symbols: &mut [Symbol], errors: &mut ErrorList) {
    let mut spent = BTreeSet::new();
    for Symbol { name, node, .. } in symbols.iter().filter(|symbol| symbol.node.spends) {
        if let Some(item) = &node.needs {
            spent.insert(item.clone());
        } else if node.grants.is_some() {
            spent.extend(node.items().map(str::to_owned));
        } else {
            errors.about_symbol(name);
            errors.add("it \"spends\", but needs no item. Add \"needs\", or remove \"spends\"");
        }
    }
    for Symbol { node, .. } in symbols {
        node.spends = node.needs.as_ref().is_some_and(|item| spent.contains(item));
    }
}

pub(super) fn check(
    symbols: &[Symbol],
    rules: &[Rule],
    starts: &[usize],
    is_unchecked: &[bool],
    errors: &mut ErrorList,
) {
    let usable = || rules.iter().filter(|rule| rule.is_usable());
    let mut seeds = is_unchecked.to_vec();
    for &start in starts {
        seeds[start] = true;
    }
    let appears = can_appear(seeds.clone(), usable());
    let appears_with_all = can_appear(seeds, rules.iter());
    let finishes = can_finish(symbols, is_unchecked, usable());
    let granted = |among: &dyn Fn(usize) -> bool| -> BTreeSet<&str> {
        let granters = (0..symbols.len()).filter(|&symbol| among(symbol));
        granters
            .flat_map(|symbol| symbols[symbol].node.items())
            .collect()
    };
    let (declared, made) = (granted(&|_| true), granted(&|symbol| appears[symbol]));
    let resolved: BTreeSet<_> = usable()
        .filter(|rule| rule.resolves)
        .filter_map(|rule| rule.shape.left[0])
        .collect();

    for (number, Symbol { name, node, .. }) in symbols.iter().enumerate() {
        errors.about_symbol(name);
        let switched_off = appears_with_all[number] && !appears[number];
        let unresolved = node.deferred && !resolved.contains(&number);
        if (!finishes[number] || unresolved) && !switched_off && !is_unchecked[number] {
            errors.add(
                "no rule can finish this non-terminal. Add or enable a rule that turns it into \
                 terminals, or make it a terminal",
            );
        }
        match node.needs.as_deref() {
            Some(item) if !declared.contains(item) => errors.add_unknown(
                format_args!("it needs \"{item}\", which is never granted"),
                item,
                declared.iter().copied(),
                format_args!("Give a symbol \"grants\": \"{item}\""),
            ),
            Some(item) if appears[number] && !made.contains(item) => errors.add(format_args!(
                "it needs \"{item}\", which is never granted: no rule in use makes a symbol that \
                 grants it. Add or enable one"
            )),
            _ => {}
        }
    }
}

fn can_appear<'a>(seeds: Vec<bool>, rules: impl Iterator<Item = &'a Rule>) -> Vec<bool> {
    let implications = rules.map(|Rule { shape, .. }| {
        (
            shape.left.iter().flatten().copied().collect(),
            shape.produced().collect(),
        )
    });
    consequences(seeds, implications.collect())
}

/// A non-terminal can be finished if a rule takes it away and makes only what can be finished.
fn can_finish<'a>(
    symbols: &[Symbol],
    is_unchecked: &[bool],
    rules: impl Iterator<Item = &'a Rule>,
) -> Vec<bool> {
    let any = symbols.len();
    let finished = |(symbol, &is_unchecked): (&Symbol, _)| symbol.is_finished() || is_unchecked;
    let seeds = symbols
        .iter()
        .zip(is_unchecked)
        .map(finished)
        .chain([false])
        .collect();
    let implications = rules.map(|Rule { shape, .. }| {
        let consumed = shape.consumed().map(|symbol| symbol.unwrap_or(any));
        (shape.produced().collect(), consumed.collect())
    });
    let any_is_all = (vec![any], (0..any).collect());
    consequences(seeds, implications.chain([any_is_all]).collect())
}

/// What holds once each implication whose premises all hold has been applied.
fn consequences(mut holds: Vec<bool>, implications: Vec<(Vec<usize>, Vec<usize>)>) -> Vec<bool> {
    let mut missing = vec![0; implications.len()];
    let mut waiting = vec![Vec::new(); holds.len()];
    for (index, (premises, _)) in implications.iter().enumerate() {
        for &premise in premises.iter().filter(|&&premise| !holds[premise]) {
            missing[index] += 1;
            waiting[premise].push(index);
        }
    }
    let mut ready: Vec<usize> = (0..missing.len())
        .filter(|&index| missing[index] == 0)
        .collect();
    while let Some(index) = ready.pop() {
        for &conclusion in &implications[index].1 {
            holds[conclusion] = true;
            for other in std::mem::take(&mut waiting[conclusion]) {
                missing[other] -= 1;
                if missing[other] == 0 {
                    ready.push(other);
                }
            }
        }
    }
    holds
}
