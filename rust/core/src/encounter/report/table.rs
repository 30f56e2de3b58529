//! What a designer should know of a table, and of a room that it cannot fill as asked.

use crate::encounter::budget::{
    Budget, Cost, RoomEntries, SpawnEntry, SpawnTable, UNLIMITED, allowance,
};
use crate::encounter::error::about;
use crate::encounter::limits::Limits;
use crate::encounter::pattern::{Kind, Pattern};
use crate::encounter::score::{Object, Scorer, count};

/// Entries, or settings of them, that can have no effect.
pub(crate) fn of_table(table: &SpawnTable) -> Vec<String> {
    if table.entries().is_empty() {
        return vec![
            "The spawn table has no entries, so no room gets an enemy, a treasure or a trap. Add \
             an entry, or remove the table."
                .to_owned(),
        ];
    }
    let mut warnings = Vec::new();
    for entry in table.entries().iter().filter(|entry| entry.weight > 0.0) {
        let (kind, budget) = (entry.kind.name(), Budget::of(entry.kind).name());
        if let Some(pattern) = entry.patterns.iter().find(|p| !p.brings(entry.kind)) {
            let served = Pattern::ALL.iter().filter(|p| p.brings(entry.kind));
            let names: Vec<&str> = served.map(|pattern| pattern.name()).collect();
            warnings.push(entry.about(&format!(
                "no {kind} can serve the pattern {}. Remove it, or use {}",
                pattern.name(),
                names.join(", ")
            )));
        }
        if entry.price() > table.highest_budget(entry) {
            warnings.push(entry.about(&format!(
                "its cost, {}, is above every {budget} budget in its range of progress, so it is \
                 never used. Lower the cost, or raise the {budget} curve",
                entry.cost
            )));
        }
    }
    warnings
}

/// Why a room got less than its profile or its budgets ask for. `asked` are the profile's limits.
pub(crate) fn of_room(
    scorer: &Scorer,
    room_entries: &RoomEntries,
    asked: &Limits,
    objects: &[Object],
) -> Vec<String> {
    let (profile, counts) = (scorer.cell_values.profile, count(objects));
    let is_short = asked.shortfall(counts) > 0;
    let kinds = Kind::ALL.iter().copied();
    let mut warnings: Vec<String> = kinds
        .filter(|&kind| allowance::asks_for(profile, kind) && asked.most(kind) > 0)
        .filter_map(|kind| lack(room_entries, kind, is_short))
        .collect();
    if warnings.is_empty() && is_short {
        let is_poor = scorer.limits.shortfall(counts) == 0;
        let remedy = if is_poor {
            "its budget, or the max_count of the entries, does not allow that many. Raise the \
             threat or reward curve, add a cheaper entry"
        } else {
            "no further entry of the table fits in it. Add a smaller entry with no patterns"
        };
        warnings.push(format!(
            "it gets fewer objects than its profile's minimum, as {remedy}, or lower the minimum"
        ));
    }
    let threats = objects.iter().filter(|o| o.kind != Kind::Treasure);
    let spent: Cost = threats
        .map(|object| room_entries.cost(object.entry()))
        .sum();
    let budget = room_entries.budget(Budget::Threat);
    let is_full = objects.len() == asked.max && !room_entries.allowance.is_rewarded;
    if is_full && budget != UNLIMITED && spent > 0 && 2 * spent < budget {
        warnings.push(
            "it spends less than half of its threat budget, as its profile allows no more \
             objects. Raise max_objects, add entries that cost more, or lower the threat curve"
                .to_owned(),
        );
    }
    let template = scorer.cell_values.used_room.template;
    warnings.iter().map(|text| about(template, text)).collect()
}

/// Why a room that asks for a kind is offered none. A range of progress, a count or a budget of 0
/// is taken to be meant, unless the room `is_short` of its minimum.
fn lack(room_entries: &RoomEntries, kind: Kind, is_short: bool) -> Option<String> {
    if !room_entries.usable_entries[kind as usize].is_empty() {
        return None;
    }
    let (name, budget) = (kind.name(), Budget::of(kind));
    let entries = room_entries.entry_places.table.entries().iter().enumerate();
    let mut left: Vec<(usize, &SpawnEntry)> = entries
        .filter(|(_, entry)| entry.kind == kind && entry.weight > 0.0)
        .collect();
    if left.is_empty() {
        return Some(format!(
            "its profile asks for {}, but the spawn table has none. Add an entry of the kind \
             \"{name}\", or set max_{0} to 0",
            kind.plural()
        ));
    }
    left.retain(|(_, entry)| entry.is_used_at(room_entries.allowance.progress));
    if left.is_empty() {
        return is_short.then(|| {
            format!(
                "it gets fewer objects than its profile's minimum, as no {name} of the spawn \
                 table is in use at its progress. Widen an entry's min_progress or max_progress"
            )
        });
    }
    left.retain(|&(index, _)| room_entries.entry_places.has_place_for(index));
    let Some((_, cheapest)) = left.iter().min_by_key(|(_, entry)| entry.price()) else {
        return Some(format!(
            "no {name} of the spawn table can stand in it. Add one with a smaller radius and no \
             patterns"
        ));
    };
    let is_poor = cheapest.price() > room_entries.budget(budget);
    (is_poor && (is_short || room_entries.budget(budget) > 0)).then(|| {
        let minimum = if is_short {
            ", whatever its profile's minimum"
        } else {
            ""
        };
        format!(
            "its {0} budget is below the cost of the cheapest {name}, \"{1}\" at {2}, so it gets \
             none{minimum}. Raise the {0} curve, or add a cheaper entry",
            budget.name(),
            cheapest.id,
            cheapest.cost
        )
    })
}
