//! Levels of made rooms, laid out from their plans.

use std::collections::BTreeSet;
use std::sync::Arc;

use undercroft::layout::{Kit, Layout, RoomId, Settings};
use undercroft::mission::{Mission, NodeId};
use undercroft::room::{RoomRole, RoomSpec, Template};
use undercroft::style::made::{MadeRoom, Maker, Style};
use undercroft::style::shapes::Shapes;

use crate::{ALL_PIECES, SHIPPED, cases, grammars, kits, shipped};

fn style(name: &str) -> Style {
    Style {
        name: name.to_owned(),
        shapes: Arc::new(Shapes::parse(&shipped(name)).unwrap()),
        symbols: Vec::new(),
        themes: Vec::new(),
        weight: 1.0,
        profiles: Vec::new(),
        pieces: ALL_PIECES,
        cell_size: [3.0, 2.0, 3.0],
        wall_steps: 2,
        open_sky: false,
        doubts: Vec::new(),
    }
}

struct Builder {
    maker: Maker,
    kit: Arc<Kit>,
    settings: Settings,
}

impl Builder {
    fn new(styles: Vec<Style>, authored: Vec<RoomSpec>) -> Self {
        let mut sample = RoomSpec::new("sample");
        sample.weight = 0.0;
        let authored = authored
            .into_iter()
            .map(|it| Arc::new(Template::new(it).unwrap()));
        let templates = authored.chain([Arc::new(
            styles[0].template(sample, &MadeRoom::sample(0, "", ALL_PIECES).plan),
        )]);
        Self {
            kit: Arc::new(Kit::new(templates.collect()).unwrap()),
            maker: Maker { styles },
            settings: Settings::default(),
        }
    }

    fn build(&self, mission: &Mission, earlier: Option<&Built>, seed: i64) -> Built {
        let (kit, earlier) = earlier.map_or((&self.kit, None), |it| (&it.kit, Some(&it.layout)));
        let draft = self
            .maker
            .lay_out(kit, mission, earlier, &self.settings, seed);
        let draft = draft.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let kit = draft.planned_kit(kit, &self.maker).unwrap();
        let layout = draft
            .verify(&kit)
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        Built { kit, layout }
    }

    fn levels(&self, grammar: &str, count: u64) -> Vec<Built> {
        let grammar = grammars::named(grammar);
        let level = |seed| self.build(&grammar.derive(seed).unwrap(), None, seed);
        (0..count as i64).map(level).collect()
    }
}

struct Built {
    kit: Arc<Kit>,
    layout: Layout,
}

impl Built {
    /// The symbol of each room, and how it was made.
    fn rooms(&self) -> impl Iterator<Item = (Option<&str>, Option<&MadeRoom>)> {
        self.layout.rooms().iter().map(|room| {
            let symbol = room.node.map(|it| &*self.layout.mission().node(it).symbol);
            (
                symbol,
                self.kit.template(room.template).spec().made.as_deref(),
            )
        })
    }

    fn outlines(&self) -> Vec<u64> {
        let made = self.rooms().filter_map(|(symbol, made)| symbol.and(made));
        made.map(|it| it.plan.outline()).collect()
    }
}

fn starter(names: &[&str]) -> Vec<RoomSpec> {
    let mut specs = kits::specs("starter");
    specs.retain(|it| {
        names
            .iter()
            .any(|name| it.name.ends_with(&format!("/{name}.tscn")))
    });
    assert_eq!(specs.len(), names.len());
    specs
}

#[test]
fn every_shipped_grammar_gives_levels_of_distinct_rooms_with_few_corridors() {
    for (shapes, open_sky) in SHIPPED.into_iter().zip([true, false, false]) {
        let builder = Builder::new(
            vec![Style {
                open_sky,
                ..style(shapes)
            }],
            Vec::new(),
        );
        for grammar in ["isaac", "temple", "loops", "cycles"] {
            let levels = builder.levels(grammar, cases(10).end);
            let distinct = |all: &[u64]| BTreeSet::from_iter(all).len();
            let (mut all, mut corridors) = (Vec::new(), 0);
            for level in &levels {
                let own = level.outlines();
                assert_eq!(distinct(&own), own.len(), "{shapes}, {grammar}");
                corridors += level.layout.rooms().len() - own.len();
                all.extend(own);
            }
            let first = Vec::from_iter(levels[..10].iter().flat_map(Built::outlines));
            let share = distinct(&first) as f64 / first.len() as f64;
            let corridors = corridors as f64 / all.len() as f64;
            println!("{shapes}, {grammar}: {share:.2} distinct, {corridors:.2} corridors a room");
            assert!(share >= 0.6 && corridors <= 0.5, "{shapes}, {grammar}");
        }
    }
}

#[test]
fn a_made_room_has_only_the_doorways_that_are_in_use() {
    let mut builder = Builder::new(vec![style("halls")], Vec::new());
    let settings = &mut builder.settings;
    (
        settings.loop_chance,
        settings.filler_share,
        settings.cap_chance,
    ) = (0.3, 0.3, 0.1);
    let mut roles = Vec::new();
    for level in builder.levels("cycles", 5) {
        for (id, (_, made)) in level.rooms().enumerate() {
            let open = level.layout.open_doorways(RoomId(id)).count_ones();
            assert_eq!(made.unwrap().plan.doorways().len(), open as usize);
            roles.push(made.unwrap().role);
        }
    }
    assert!(roles.contains(&RoomRole::Filler) && roles.contains(&RoomRole::Cap));
}

#[test]
fn an_authored_room_competes_by_weight() {
    let share = |weight| {
        let builder = Builder::new(
            vec![Style {
                weight,
                ..style("halls")
            }],
            starter(&["chamber"]),
        );
        let levels = builder.levels("isaac", 30);
        let rooms = || {
            levels
                .iter()
                .flat_map(Built::rooms)
                .filter(|it| it.0 == Some("normal"))
        };
        let own = builder.kit.templates()[0].spec().weight;
        let made = rooms().filter(|it| it.1.is_some()).count();
        (
            made as f64 / rooms().count() as f64,
            weight / (weight + own),
        )
    };
    assert_eq!(share(0.0), (0.0, 0.0));
    for (found, expected) in [share(0.5), share(4.0)] {
        assert!((found - expected).abs() < 0.1, "{found} for {expected}");
    }
}

#[test]
fn a_style_makes_what_max_count_leaves_and_min_count_is_met() {
    for (weight, min_count) in [(0.0, 0), (1e5, 2)] {
        let mut rooms = starter(&["chamber"]);
        (rooms[0].min_count, rooms[0].max_count) = (min_count, 2);
        let builder = Builder::new(
            vec![Style {
                weight,
                ..style("halls")
            }],
            rooms,
        );
        for level in builder.levels("isaac", 10) {
            assert_eq!(level.rooms().filter(|it| it.1.is_none()).count(), 2);
        }
    }
}

#[test]
fn two_styles_with_themes_give_two_districts() {
    let themed = Style {
        themes: vec!["deep".to_owned()],
        weight: 1e5,
        ..style("caves")
    };
    let builder = Builder::new(vec![style("halls"), themed], Vec::new());
    let mission = grammars::scalable(30).derive(1).unwrap();
    let mut nodes = mission.nodes().to_vec();
    nodes[mission.order()[10].0].theme = Some("deep".to_owned());
    let mission = Mission::new(nodes, mission.edges().to_vec()).unwrap();
    let (level, themes) = (builder.build(&mission, None, 1), mission.themes());
    let mut styles = BTreeSet::new();
    for (room, (_, made)) in level.layout.rooms().iter().zip(level.rooms()) {
        styles.extend(room.node.map(|node| (themes[node.0], made.unwrap().style)));
    }
    assert_eq!(Vec::from_iter(styles), [(None, 0), (Some("deep"), 1)]);
}

#[test]
fn a_level_grows_and_its_old_rooms_stay() {
    let open = Style {
        open_sky: true,
        ..style("halls")
    };
    let (builder, grammar) = (
        Builder::new(vec![open], Vec::new()),
        grammars::named("deferred"),
    );
    for seed in 0..40 {
        let mut old = builder.build(&grammar.derive(seed).unwrap(), None, seed);
        for _ in 0..3 {
            let mission = old.layout.mission();
            let node = NodeId(mission.nodes().iter().position(|it| it.deferred).unwrap());
            let mission = grammar.resolve(mission, node, seed, &Default::default());
            let grown = builder.build(&mission.unwrap(), Some(&old), seed);
            assert!(grown.layout.rooms().starts_with(old.layout.rooms()));
            assert!(grown.layout.doors().starts_with(old.layout.doors()));
            assert!(grown.layout.room_of(node).is_some());
            old = grown;
        }
    }
}
