//! The shape of navigation meshes. Bodies walk on them in the tests inside Godot.

use std::collections::HashSet;
use std::sync::Arc;

use undercroft::space::{Agent, Kit, NavigationMesh, Navigator, Settings, Solids};

use crate::{grammars, kits, mission, workshop};

fn area(mesh: &NavigationMesh) -> f32 {
    let strip = |[from, to]: [u32; 2]| {
        let [a, b] = [from, to].map(|vertex| mesh.vertices[vertex as usize]);
        (a[0] * b[2] - b[0] * a[2]) / 2.0
    };
    edges(mesh).map(strip).sum()
}

fn edges(mesh: &NavigationMesh) -> impl Iterator<Item = [u32; 2]> {
    let polygons = mesh.polygons.iter();
    polygons.flat_map(|it| (0..it.len()).map(|n| [it[n], it[(n + 1) % it.len()]]))
}

fn navigator(kit: &Kit, solids: Vec<Solids>, radius: f32) -> Navigator {
    let agent = Agent {
        radius,
        height: 0.9,
    };
    Navigator::new(Arc::new(kit.clone()), solids, agent).unwrap()
}

#[test]
fn a_level_s_mesh_is_in_one_piece_and_no_edge_is_used_twice() {
    let grammar = grammars::named("loops");
    for kit in ["starter", "block"].map(kits::named) {
        for (seed, radius) in (0..20).zip([0.01, 0.4, 0.9].into_iter().cycle()) {
            let layout = kit.lay_out(&grammar.derive(seed).unwrap(), &Settings::default(), seed);
            let mesh = navigator(&kit, Vec::new(), radius).mesh(&layout.unwrap());
            assert_eq!(mesh.warnings, [""; 0]);
            assert_eq!(
                edges(&mesh).collect::<HashSet<_>>().len(),
                edges(&mesh).count()
            );
        }
    }
}

#[test]
fn the_mesh_keeps_the_agent_s_radius_from_walls_and_solids() {
    let mut hall = workshop::hall();
    hall.cell_size = [1.25; 3];
    let kit = kits::checked(vec![hall]).unwrap();
    let layout = kit
        .lay_out(&mission("entrance", ""), &Settings::default(), 1)
        .unwrap();
    let area_around = |others| {
        let solids = Solids {
            others,
            ..Solids::default()
        };
        area(&navigator(&kit, vec![solids], 0.5).mesh(&layout))
    };
    let post = |low, high| vec![vec![[1.25, low, 1.25], [1.25, high, 1.25]]];
    let open = (3.75 - 1.0_f32).powi(2);
    assert!((area_around(Vec::new()) - open).abs() < 1e-3);
    assert!((area_around(post(0.0, 2.0)) - (open - 1.25 * 1.25)).abs() < 1e-3);
    for harmless in [post(0.0, 0.1), post(1.0, 2.0)] {
        assert!((area_around(harmless) - open).abs() < 1e-3);
    }
}
