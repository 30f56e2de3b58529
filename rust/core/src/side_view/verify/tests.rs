use std::collections::BTreeSet;

use proptest::prelude::*;

use super::arcs::Arcs;
use super::board::Board;
use super::graph::Graph;
use super::{Action, Move};
use crate::side_view::fixtures::{chunk, kit, seeded};
use crate::side_view::geometry::{Grid, Point, Rect};
use crate::side_view::jump::JumpModel;
use crate::side_view::spawn::Spawn;
use crate::side_view::tiles::Matter;

/// The route from `S` to `X` of a drawing that is open above.
fn route(jump: JumpModel, extra: &[Spawn], rows: &[&str]) -> Option<Vec<Move>> {
    let kit = kit(vec![chunk("test", false, rows)]);
    let drawn = &kit.shapes[0].matter;
    let size = drawn.rect.last() + Point::ONE;
    let mut terrain = Grid::new(Rect::new(0, -1, size.x, size.y + 1), Matter::Empty);
    terrain.paste(drawn, Point::default());
    let spawns = &kit.pieces[0].spawns;
    let at = |kind| spawns.iter().find(|s| s.kind == kind).unwrap().cell;
    Board::new(&Arcs::new(jump), &terrain, extra).route(at(Spawn::START), at(Spawn::EXIT))
}

fn passes(rows: &[&str]) -> bool {
    route(JumpModel::default(), &[], rows).is_some()
}

fn leaps(jump: JumpModel, gap: i32, rise: i32) -> bool {
    let mut terrain = Grid::new(Rect::new(0, -40, gap + 2, 60), Matter::Empty);
    let ends = [Point::default(), Point::new(gap + 1, -rise)];
    for end in ends {
        (end.y + 1..20).for_each(|y| terrain.set(Point::new(end.x, y), Matter::Solid));
    }
    Board::new(&Arcs::new(jump), &terrain, &[]).connects(ends[0], ends[1])
}

#[test]
fn every_model_jumps_as_far_and_as_high_as_it_says_and_no_more() {
    for Point { x, y } in Rect::new(1, 1, JumpModel::MAX, JumpModel::MAX).cells() {
        let jump = JumpModel {
            length: x,
            height: y,
            ..JumpModel::default()
        };
        assert!(leaps(jump, 0, y), "{jump:?}");
        assert!(!leaps(jump, 0, y + 1), "{jump:?}");
        assert!(!leaps(jump, x + 1, 0), "{jump:?}");
        for step in Rect::new(0, 0, x + 1, y).cells() {
            assert!(leaps(jump, step.x, step.y), "{jump:?} {step}");
        }
    }
}

#[test]
fn the_body_needs_its_height_and_a_jump_needs_headroom() {
    assert!(passes(&["  #", "", "", "", "S   X", "#####"]));
    assert!(!passes(&["#####", "  #", "", "", "S   X", "#####"]));
    assert!(!passes(&["#######", "", "", "", "S     X", "##   ##"]));
    assert!(passes(&[
        "#######", "", "", "", "", "", "", "", "", "S     X", "##   ##"
    ]));
}

#[test]
fn a_wide_body_does_not_fit_a_narrow_shaft() {
    let rows = ["S", "## ##", "", "", "", "X", "#####"];
    let wide = JumpModel {
        body: Point::new(2, 4),
        ..JumpModel::default()
    };
    assert!(passes(&rows));
    assert_eq!(route(wide, &[], &rows), None);
}

#[test]
fn one_way_platforms_let_the_body_up_and_only_a_drop_lets_it_down() {
    assert!(passes(&["X", "===", "", "", "", "S", "###"]));
    assert!(!passes(&["X", "###", "", "", "", "S", "###"]));
    let dropping = JumpModel {
        drop_through: true,
        ..JumpModel::default()
    };
    let down = ["S", "===", "", "", "", "X", "###"];
    assert!(!passes(&down));
    assert_eq!(route(dropping, &[], &down).unwrap()[0].action, Action::Drop);
    assert_eq!(
        route(dropping, &[], &["S", "###", "", "", "", "X", "###"]),
        None
    );
}

#[test]
fn hazards_and_traps_are_jumped_and_never_touched() {
    assert!(passes(&["S     X", "##!!!##"]));
    assert!(!passes(&["S     X", "#!!!!!#"]));
    let floor = ["S       X", "#########"];
    let trap = |width| [Spawn::new(Spawn::TRAP, Point::new(2, 0)).sized(Point::new(width, 1))];
    let over = route(JumpModel::default(), &trap(2), &floor).unwrap();
    assert!(over.iter().any(|step| step.action != Action::Walk));
    assert_eq!(route(JumpModel::default(), &trap(5), &floor), None);
}

#[test]
fn a_moving_platform_is_ridden_unless_a_wall_is_in_its_way() {
    let mut mover = Spawn::new(Spawn::MOVING_PLATFORM, Point::new(2, 1)).sized(Point::new(2, 1));
    mover.travel = Point::new(10, 0);
    let (jump, movers) = (JumpModel::default(), [mover]);
    let chasm = ["S              X", "#              #"];
    assert!(!passes(&chasm));
    let ride = route(jump, &movers, &chasm).unwrap();
    assert!(ride.iter().any(|step| step.action == Action::Ride));
    assert_eq!(route(jump, &movers, &["S      !       X", chasm[1]]), None);
}

#[test]
fn a_moving_platform_is_never_at_both_of_its_stops() {
    let mut mover = Spawn::new(Spawn::MOVING_PLATFORM, Point::new(4, 1)).sized(Point::new(2, 1));
    mover.travel = Point::new(4, 0);
    let chasm = ["S           X", "#           #"];
    let way = route(JumpModel::default(), &[mover], &chasm).unwrap();
    assert!(way.iter().any(|step| step.action == Action::Ride));
}

#[test]
fn a_fall_of_any_depth_lands() {
    let mut rows = vec![""; 200];
    (rows[0], rows[1], rows[198], rows[199]) = ("S", "#", "   X", "   #");
    assert!(passes(&rows));
}

/// Plays a jump in small steps of time, with a body that stops dead at anything that it touches.
fn play(terrain: &Grid<Matter>, jump: JumpModel, step: Move, (lift, steer_at): (u8, u8)) -> bool {
    const TICK: f64 = 0.01;
    let (mut x, mut feet) = (f64::from(step.from.x), f64::from(step.from.y + 1));
    let (ground, goal) = (feet, f64::from(step.to.x));
    let mut fall = -jump.jump_speed(2.0);
    let mut steers = false;
    for _ in 0..2000 {
        steers |= ground - feet >= f64::from(steer_at);
        if steers {
            let reach = jump.run_speed(2.0) * TICK;
            x += (goal - x).clamp(-reach, reach);
        }
        if ground - feet >= f64::from(lift) + 0.5 {
            fall = fall.max(0.0);
        }
        let before = feet;
        feet += (fall + TICK) * TICK;
        fall += 2.0 * TICK;
        let columns = (x + 0.1).floor() as i32..=(x + f64::from(jump.body.x) - 0.1).floor() as i32;
        let row_has = |y: i32, test: fn(Matter) -> bool| {
            let mut cells = columns.clone().map(|x| terrain.get(Point::new(x, y)));
            cells.any(|cell| cell.is_some_and(test))
        };
        let row = feet.floor() as i32;
        if before <= feet.floor() && fall > 0.0 && row_has(row, Matter::is_floor) {
            return row == step.to.y + 1 && (x - goal).abs() < 0.9;
        }
        let head = (feet - f64::from(jump.body.y) + 0.1).floor() as i32;
        if (head..=row).any(|y| row_has(y, |matter| !matter.is_passable())) {
            return false;
        }
    }
    false
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_jump_that_the_verifier_allows_can_be_played(
        cells in prop::collection::vec((0..24, 1..30, 0..5), 10..90),
        width in 1..3, tall in 1..5, length in 1..8, height in 1..8,
    ) {
        let jump = JumpModel { body: Point::new(width, tall), length, height, drop_through: false };
        let mut terrain = Grid::new(Rect::new(0, 0, 24, 30), Matter::Empty);
        for (x, y, kind) in cells {
            let kinds = [Matter::Hazard, Matter::Solid, Matter::Solid];
            terrain.set(Point::new(x, y), *kinds.get(kind as usize).unwrap_or(&Matter::OneWay));
        }
        let arcs = Arcs::new(jump);
        let board = Board::new(&arcs, &terrain, &[]);
        // The quick search skips what it has seen, and must still find what the plain one does.
        let graph = Graph::new(&board);
        if let Some(&start) = graph.stands.first() {
            let (mut plain, quick) = (vec![false; graph.stands.len()], board.reached(start));
            graph.onward.flood(0, &mut plain);
            prop_assert!(graph.stands.iter().map(|&stand| quick.has(stand)).eq(plain));
        }
        for from in board.stands() {
            board.moves(from, |to, action| {
                if let Action::Jump { lift, steer_at } = action {
                    let step = Move { from, to, action };
                    assert!(play(&terrain, jump, step, (lift, steer_at)), "{step:?}");
                }
            });
        }
    }

    #[test]
    fn an_updated_graph_equals_a_new_one(
        cells in prop::collection::vec((0..60, 1..14, 0..3), 20..120),
        movers in prop::collection::vec((2..40, 2..8, 0..18, 0..5), 0..4),
        dropped in (0..3_usize, 0..2_usize),
        width in 1..3, length in 1..6, drop_through: bool,
    ) {
        let jump = JumpModel { body: Point::new(width, 2), length, height: 3, drop_through };
        let arcs = Arcs::new(jump);
        let board = |(fewer_cells, fewer_movers)| {
            let mut terrain = Grid::new(Rect::new(0, 0, 62, 14), Matter::Empty);
            for &(x, y, kind) in cells.iter().skip(fewer_cells) {
                let kinds = [Matter::Hazard, Matter::Solid, Matter::OneWay];
                terrain.set(Point::new(x, y), kinds[kind as usize]);
            }
            let spawns = movers.iter().skip(fewer_movers).map(|&(x, y, across, down)| {
                let mut mover = Spawn::new(Spawn::MOVING_PLATFORM, Point::new(x, y));
                mover.size.x = 3;
                mover.travel = Point::new(across, down);
                mover
            });
            Board::new(&arcs, &terrain, &spawns.collect::<Vec<_>>())
        };
        let moves = |graph: Graph| -> Vec<BTreeSet<usize>> {
            (0..graph.stands.len()).map(|stand| graph.onward.of(stand).collect()).collect()
        };
        let (full, less) = (board((0, 0)), board(dropped));
        for (old, new) in [(&full, &less), (&less, &full)] {
            prop_assert_eq!(moves(Graph::new(old).updated(old, new)), moves(Graph::new(new)));
        }
    }
}
