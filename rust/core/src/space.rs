//! The older name of [`layout`](crate::layout). It also exports [`room`](crate::room)'s types and
//! the navigation types of [`level`](crate::level).

pub use crate::layout::{
    Door, DoorNode, Kit, Layout, Pin, Progress, Reserved, Room, RoomId, Settings, SpaceError,
    TemplateId, draw_graph,
};
pub use crate::level::{Agent, Hull, NavigationMesh, Navigator, Solids};
pub use crate::region::Region;
pub use crate::room::{
    Doorway, Floor, Item, ItemRole, ItemShape, KitError, MarkerSpec, Orientation, RoleSource,
    RoomRole, RoomSpec, Template, Tile,
};
