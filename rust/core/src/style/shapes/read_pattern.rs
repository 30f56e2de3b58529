//! Reads the `plan` and the `repeat` of a room or a rule, and checks the result at its extremes.

use serde_json::Value;

use super::pattern::{ANCHOR, Pattern, Repeat, Stamp, is_connection};
use crate::Cell;
use crate::mission::{ErrorList, Fields};
use crate::style::plan::{Letter, Plan};

/// The most cells across a room.
pub(super) const MAX_SIZE: usize = 32;

pub(super) fn read(fields: &Fields, is_rule: bool, errors: &mut ErrorList) -> Option<Pattern> {
    let before = errors.count();
    fields.require("plan", "[\"...\", \"...\"]", errors);
    let wanted = format_args!("a list of at most {MAX_SIZE} rows of at most {MAX_SIZE} letters");
    let row = |value: &Value| {
        let letters = value.as_str()?.trim_end().chars().take(MAX_SIZE + 1);
        Some(Vec::from_iter(letters)).filter(|it| it.len() <= MAX_SIZE)
    };
    let mut rows: Vec<Vec<char>> = fields.get("plan", wanted, errors, |value| {
        let rows = value.as_array().filter(|it| it.len() <= MAX_SIZE)?;
        rows.iter().map(row).collect()
    })?;
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    rows.iter_mut().for_each(|row| row.resize(width, ' '));
    let mut pattern = Pattern {
        rows,
        repeats: Vec::new(),
    };
    check_letters(&pattern, is_rule, errors);
    let wanted = "a list such as [{\"rows\": [2, 3], \"times\": [1, 4]}]";
    let repeats = fields.get("repeat", wanted, errors, |value| {
        value.as_array().filter(|it| it.len() <= 2 * MAX_SIZE)
    });
    for repeat in repeats.into_iter().flatten() {
        let repeat = read_repeat(repeat, &pattern, errors);
        pattern.repeats.extend(repeat);
    }
    let is_wall = is_rule && width == 0;
    let sizes: [fn(&Repeat) -> usize; 3] = [|_| 1, |it| it.times.0, |it| it.times.1];
    for size in sizes {
        if errors.count() == before && !is_wall {
            let times: Vec<usize> = pattern.repeats.iter().map(size).collect();
            check_walks(&pattern, &times, is_rule, errors);
        }
    }
    (errors.count() == before).then_some(pattern)
}

fn check_letters(pattern: &Pattern, is_rule: bool, errors: &mut ErrorList) {
    let stamp = Stamp::of(&pattern.rows);
    let letters = pattern.rows.iter().zip(1..).flat_map(|(row, z)| {
        let letters = row.iter().zip(1..);
        letters.map(move |(&letter, x)| (letter, x, z))
    });
    let anchors: Vec<_> = letters.clone().filter(|it| it.0 == ANCHOR).collect();
    let (left, top) = anchors.first().map_or((1, 1), |&(_, x, z)| (x, z));
    for (letter, x, z) in letters {
        let own = Cell::new(x - left, 0, z - top);
        let is_known = match Letter::of(letter) {
            Some(Letter::Doorway(sides)) => sides == 0,
            known => known.is_some() || is_connection(letter) || (is_rule && letter == ANCHOR),
        };
        if !is_known {
            errors.add(format_args!(
                "its plan has the unknown letter {letter:?} at row {z}, column {x}. Use \".\" or \
                 a digit for floor, D for a doorway, o for a pillar, ^, >, v or < for stairs, _ \
                 for a pit, another small letter for a connection, and a space for the outside"
            ));
        } else if is_connection(letter) && stamp.connections.iter().all(|it| it.cell != own) {
            errors.add(format_args!(
                "the connection \"{letter}\" at row {z}, column {x} has no floor beside it. Move \
                 it next to a \".\" or a digit"
            ));
        }
    }
    if is_rule && anchors.len() != 1 && pattern.letters().next().is_some() {
        errors.add(format_args!(
            "its plan needs one {ANCHOR}, and has {}. Draw it in the floor cell that takes the \
             connection's place",
            anchors.len()
        ));
    }
}

fn read_repeat(value: &Value, pattern: &Pattern, errors: &mut ErrorList) -> Option<Repeat> {
    let fields = Fields::new(value, &["rows", "columns", "times"], errors)?;
    fields.require("times", "[1, 3]", errors);
    let times = fields.range("times", MAX_SIZE, errors);
    let is_rows = fields.has("rows");
    if is_rows == fields.has("columns") {
        errors.add("a repeat needs either \"rows\" or \"columns\". Give each a repeat of its own");
        return None;
    }
    let (name, count) = match is_rows {
        true => ("rows", pattern.rows.len()),
        false => ("columns", pattern.rows.first().map_or(0, Vec::len)),
    };
    let line = |value: &Value| {
        let number = value.as_f64().filter(|it| it.fract() == 0.0)?;
        (1.0..=count as f64)
            .contains(&number)
            .then(|| number as usize - 1)
    };
    let wanted = format_args!("a list of whole numbers from 1 to {count}");
    let mut lines: Vec<usize> = fields.get(name, wanted, errors, |value| {
        let lines = value.as_array().filter(|it| !it.is_empty())?;
        lines.iter().map(line).collect()
    })?;
    lines.sort_unstable();
    lines.dedup();
    let mut earlier = pattern.repeats.iter().filter(|it| it.is_rows == is_rows);
    let has_anchor = |&line: &usize| match is_rows {
        true => pattern.rows[line].contains(&ANCHOR),
        false => pattern.rows.iter().any(|row| row[line] == ANCHOR),
    };
    if earlier.any(|other| lines.iter().any(|it| other.lines.contains(it))) {
        errors.add(format_args!(
            "two repeats have {name} in common. Remove them from one"
        ));
    } else if lines.iter().any(has_anchor) {
        errors.add(format_args!(
            "the {ANCHOR} cannot repeat. Repeat the {name} beside it"
        ));
    }
    Some(Repeat {
        is_rows,
        lines,
        times: times?,
    })
}

/// A rule is checked with a row of floor south of its anchor, which stands for its room.
fn check_walks(pattern: &Pattern, times: &[usize], is_rule: bool, errors: &mut ErrorList) {
    let rows = pattern.stretched(times);
    let (width, depth) = (rows.first().map_or(0, Vec::len), rows.len());
    if width.max(depth) > MAX_SIZE {
        return errors.add(format_args!(
            "its plan stretches to {width} by {depth} cells, and the limit is {MAX_SIZE} by \
             {MAX_SIZE}. Lower its \"times\""
        ));
    }
    let plain = |&letter: &char| match letter {
        ANCHOR => '.',
        _ if is_connection(letter) => ' ',
        _ => letter,
    };
    let mut text = Vec::from_iter(
        rows.iter()
            .map(|row| String::from_iter(row.iter().map(plain))),
    );
    if is_rule && rows.last().is_some_and(|row| row.contains(&ANCHOR)) {
        text.push(".".repeat(width));
    }
    if let Err(error) = Plan::parse(&text) {
        let error = error.to_string();
        let when = match times.iter().all(|&it| it == 1) {
            true => String::new(),
            false => format!("when its repeats are made {times:?} times, "),
        };
        errors.add(format_args!("{when}t{}", error[1..].trim_end_matches('.')));
    }
}
