//! The released items of `undercroft::space`.

use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use undercroft::mission::{Mission, NodeId};
use undercroft::space::{
    Agent, Door, Doorway, Floor, Hull, Item, ItemRole, ItemShape, Kit, KitError, Layout,
    MarkerSpec, NavigationMesh, Navigator, Orientation, Region, Reserved, RoleSource, Room, RoomId,
    RoomRole, RoomSpec, Settings, Solids, SpaceError, Template, TemplateId, Tile,
};
use undercroft::{Cell, Registers, Side, Turns};

implements!(Agent: Copy, Debug, PartialEq);
closed! {
    Agent {
        radius: f32,
        height: f32,
    }
}

implements!(Door: Copy, Debug, DeserializeOwned, Eq, Serialize);
closed! {
    Door {
        rooms: [RoomId; 2],
        doorways: [usize; 2],
    }
}

implements!(Doorway: Clone, Debug, Eq);
fields! {
    Doorway {
        cell: Cell,
        side: Side,
        width: i32,
        height: i32,
        thickness: i32,
    }
}
fn _doorway_threshold(this: &Doorway) -> impl Iterator<Item = Cell> + use<> {
    Doorway::threshold(this)
}
const _: fn(&Doorway) -> Region = Doorway::region;

implements!(Floor: Clone, Debug);
const _: fn(&Floor) -> &[Cell] = Floor::cells;
const _: fn(&Floor, Cell) -> Option<usize> = Floor::number;
const _: fn(&Floor, usize) -> [Option<usize>; 4] = Floor::neighbours;
const _: fn(&Floor, Cell) -> Option<Side> = Floor::stairs;

const _: fn(Hull) -> Vec<[f32; 3]> = |it| it;

implements!(Item: Clone, Debug, DeserializeOwned, Eq, Hash, Serialize);
closed! {
    Item {
        name: String,
        role: ItemRole,
        side: Side,
    }
}
const _: fn(&str, Option<ItemRole>, &ItemShape) -> (Item, RoleSource) = Item::recognise;

implements!(ItemRole: Copy, Debug, DeserializeOwned, Eq, Hash, Serialize);
const _: &[ItemRole] = &[
    ItemRole::Floor,
    ItemRole::Stairs,
    ItemRole::Wall,
    ItemRole::Block,
    ItemRole::Pillar,
    ItemRole::Door,
    ItemRole::Decor,
];
const _: fn(ItemRole) -> &'static str = ItemRole::name;
const _: fn(&str) -> Option<ItemRole> = ItemRole::named;
fn _item_role_all() -> impl Iterator<Item = ItemRole> {
    ItemRole::all()
}

implements!(ItemShape: Clone, Debug);
const _: fn(&[[f32; 3]], [f32; 3]) -> ItemShape = ItemShape::new;
const _: fn(&ItemShape) -> Option<f32> = ItemShape::surface;

implements!(Kit: Clone, Debug);
const _: fn(Vec<Arc<Template>>) -> Result<Kit, KitError> = Kit::new;
const _: fn(&Kit) -> &[Arc<Template>] = Kit::templates;
const _: fn(&Kit, TemplateId) -> &Template = Kit::template;
fn _kit_check_symbols<'a>(
    this: &Kit,
    symbols: impl IntoIterator<Item = &'a str>,
) -> Result<(), SpaceError> {
    Kit::check_symbols(this, symbols)
}
const _: fn(&Kit, &Mission, &Settings, i64) -> Result<Layout, SpaceError> = Kit::lay_out;
const _: fn(&Kit, &Layout, &Mission, &Settings, i64) -> Result<Layout, SpaceError> = Kit::extend;

implements!(KitError: Clone, Error, PartialEq);
const _: fn(&KitError) -> &[String] = KitError::messages;

implements!(Layout: Clone, Debug, PartialEq);
const _: fn(&Kit, Mission, Vec<Room>, Vec<Door>, Vec<Reserved>) -> Result<Layout, SpaceError> =
    Layout::new;
const _: fn(&Layout) -> &Mission = Layout::mission;
const _: fn(&Layout) -> &[Room] = Layout::rooms;
const _: fn(&Layout, RoomId) -> &Room = Layout::room;
const _: fn(&Layout) -> &[Door] = Layout::doors;
const _: fn(&Layout) -> &[Reserved] = Layout::reserved;
const _: fn(&Layout, NodeId) -> Option<RoomId> = Layout::room_of;
const _: fn(&Layout, RoomId) -> u64 = Layout::open_doorways;
fn _layout_tiles<'a>(
    this: &Layout,
    kit: &'a Kit,
    id: RoomId,
) -> impl Iterator<Item = Tile> + use<'a> {
    Layout::tiles(this, kit, id)
}

implements!(MarkerSpec: Clone, Debug, DeserializeOwned, Eq, Hash, Serialize);
closed! {
    MarkerSpec {
        name: String,
        cell: Cell,
        side: Side,
        is_entrance: bool,
        kind: String,
        size: [i32; 3],
        seal_item: String,
    }
}

implements!(NavigationMesh: Clone, Debug, Default, PartialEq);
fields! {
    NavigationMesh {
        vertices: Vec<[f32; 3]>,
        polygons: Vec<Vec<u32>>,
        warnings: Vec<String>,
    }
}

implements!(Navigator: Debug);
const _: fn(Arc<Kit>, Vec<Solids>, Agent) -> Result<Navigator, SpaceError> = Navigator::new;
const _: fn(&Navigator) -> Agent = Navigator::agent;
const _: fn(&Navigator, &Layout) -> NavigationMesh = Navigator::mesh;

implements!(Orientation: Copy, Debug, Default, DeserializeOwned, Eq, Hash, Serialize, TryFrom<u8, Error = String>);
const fn _orientation_index(this: Orientation) -> u8 {
    Orientation::index(this)
}
const _: fn(Orientation, Turns) -> Orientation = Orientation::turned;
implements!(u8: From<Orientation>);

implements!(Region: Copy, Debug, Eq);
closed! {
    Region {
        min: Cell,
        max: Cell,
    }
}
const _: fn(Cell, Cell) -> Region = Region::between;
const _: fn(Region, Region) -> Region = Region::merged;
const _: fn(Region, Cell) -> bool = Region::contains;
const _: fn(Region, Cell, Turns) -> Region = Region::placed;

implements!(Reserved: Copy, Debug, DeserializeOwned, Eq, Serialize);
closed! {
    Reserved {
        node: NodeId,
        room: RoomId,
        doorway: usize,
    }
}

implements!(RoleSource: Copy, Debug, Eq);
const _: &[RoleSource] = &[RoleSource::Assigned, RoleSource::Name, RoleSource::Shape];

implements!(Room: Copy, Debug, Eq);
closed! {
    Room {
        node: Option<NodeId>,
        template: TemplateId,
        cell: Cell,
        turns: Turns,
        entrance: Option<usize>,
    }
}
const _: fn(&Room, Cell) -> Cell = Room::to_level;
const _: fn(&Room, Cell) -> Cell = Room::to_own;

implements!(RoomId: Copy, Debug, DeserializeOwned, Hash, Ord, Serialize);
const _: fn(usize) -> RoomId = RoomId;

implements!(RoomRole: Copy, Debug, Default, DeserializeOwned, Eq, Hash, Serialize);
const _: &[RoomRole] = &[
    RoomRole::Room,
    RoomRole::Corridor,
    RoomRole::Filler,
    RoomRole::Cap,
];

implements!(RoomSpec: Clone, Debug, DeserializeOwned, PartialEq, Serialize);
fields! {
    RoomSpec {
        name: String,
        symbols: Vec<String>,
        role: RoomRole,
        weight: f64,
        max_count: u32,
        tags: Vec<String>,
        cell_size: [f32; 3],
        layers: Vec<String>,
        items: Vec<Item>,
        tiles: Vec<Tile>,
        markers: Vec<MarkerSpec>,
    }
}
fn _room_spec_new(name: impl Into<String>) -> RoomSpec {
    RoomSpec::new(name)
}

implements!(Settings: Clone, Debug, Default, PartialEq);
fields! {
    Settings {
        loop_chance: f64,
        boredom: f64,
        corridor_chance: f64,
        filler_depth: u32,
        bounds: Option<Region>,
        max_storeys: u32,
        registers: Registers,
    }
}
const _: fn(&Settings) -> Result<(), SpaceError> = Settings::check;

implements!(Solids: Clone, Debug, Default);
closed! {
    Solids {
        items: Vec<Arc<[Hull]>>,
        layers: Vec<([f32; 3], f32)>,
        others: Vec<Hull>,
    }
}

implements!(SpaceError: Clone, Eq, Error);
const _: fn(&SpaceError) -> &str = SpaceError::cause;

implements!(Template: Clone, Debug);
const _: fn(RoomSpec) -> Result<Template, KitError> = Template::new;
const _: fn(&Template) -> &RoomSpec = Template::spec;
const _: fn(&Template) -> &[Doorway] = Template::doorways;
const _: fn(&Template) -> Option<usize> = Template::entrance;
const _: fn(&Template) -> &Floor = Template::floor;
const _: fn(&Template) -> &[Region] = Template::regions;
fn _template_tiles(this: &Template, open: u64) -> impl Iterator<Item = Tile> + '_ {
    Template::tiles(this, open)
}

implements!(TemplateId: Copy, Debug, Hash, Ord);
const _: fn(usize) -> TemplateId = TemplateId;

implements!(Tile: Copy, Debug, DeserializeOwned, Eq, Hash, Serialize);
closed! {
    Tile {
        layer: usize,
        cell: Cell,
        item: usize,
        orientation: Orientation,
    }
}
