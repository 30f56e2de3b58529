//! Making MultiplayerSynchronizers work in a level that is streamed.
//!
//! Godot tells a peer of a synchronizer only once, and gives up if the peer lacks the node. So a
//! peer that streams tells the others which rooms, doors and spawns it has. Their synchronizers
//! are visible only to the peers that have them.

use std::collections::{BTreeMap, BTreeSet};

use godot::classes::multiplayer_api::RpcMode;
use godot::classes::multiplayer_peer::{ConnectionStatus, TransferMode};
use godot::classes::{MultiplayerSpawner, MultiplayerSynchronizer};
use godot::prelude::*;

use super::node::UndercroftGenerator;
use crate::common::convert::{to_packed, to_strings};
use crate::common::handle::Handle;
use crate::common::objects::all_under;
use crate::nodes::level::GeneratedLevel;

const REPORT: &str = "_report_nodes";

#[derive(Default)]
pub struct Replication {
    /// The synchronizers under each generated node that has been looked at, and that node's key.
    nodes: BTreeMap<InstanceId, (String, Vec<Handle<MultiplayerSynchronizer>>)>,
    /// The keys that each peer has. A peer that has told nothing is taken to have all.
    of_peers: BTreeMap<i32, BTreeSet<String>>,
    /// The keys that were last sent, and the peers that got them.
    sent: Option<(BTreeSet<String>, Vec<i32>)>,
    /// Whether any peer's level is known to have a synchronizer.
    is_in_use: bool,
}

#[godot_api(secondary)]
impl UndercroftGenerator {
    /// For internal use. Another peer tells which of its level's nodes it has.
    #[func(gd_self, rename = _report_nodes)]
    fn take_report(mut this: Gd<Self>, keys: PackedStringArray) {
        let Some(peer) = this.get_multiplayer().map(|it| it.get_remote_sender_id()) else {
            return;
        };
        let keys = to_strings(&keys).into_iter().collect();
        let is_first = this
            .bind_mut()
            .replication
            .of_peers
            .insert(peer, keys)
            .is_none();
        if is_first {
            // What it was sent before may have come too early.
            let own = &mut this.bind_mut().replication;
            (own.is_in_use, own.sent) = (true, None);
        }
        Self::replicate(this.clone());
        let all = this
            .bind()
            .replication
            .nodes
            .values()
            .flat_map(|it| it.1.clone())
            .collect::<Vec<_>>();
        for mut synchronizer in all.into_iter().filter_map(Handle::get) {
            if synchronizer.is_inside_tree() && synchronizer.is_multiplayer_authority() {
                match is_first {
                    true => announce_again(&synchronizer),
                    false => synchronizer.update_visibility(),
                }
            }
        }
        Self::follow_frames(this);
    }

    /// For internal use. The visibility filter of a synchronizer in the node that has this `key`.
    #[func(rename = _peer_has)]
    fn peer_has(&self, peer: i32, key: GString) -> bool {
        let of_peers = &self.replication.of_peers;
        // Peer 0 is everyone.
        let keys = of_peers.get(&peer);
        keys.map_or(peer != 0 || of_peers.is_empty(), |it| {
            it.contains(&key.to_string())
        })
    }
}

impl UndercroftGenerator {
    pub(super) fn accept_reports(&mut self) {
        let config = vdict! {
            "rpc_mode" => RpcMode::ANY_PEER.ord(),
            "transfer_mode" => TransferMode::RELIABLE.ord(),
        };
        self.base_mut().rpc_config(REPORT, &config.to_variant());
    }

    pub(super) fn has_streaming_peers(&self) -> bool {
        !self.replication.of_peers.is_empty()
    }

    /// Gives new synchronizers their filter, and tells the peers what has changed. It must run
    /// before Godot next polls the network.
    pub(super) fn replicate(mut this: Gd<Self>) {
        let peers = peers(&this);
        this.bind_mut()
            .replication
            .of_peers
            .retain(|peer, _| peers.contains(peer));
        let level = (!peers.is_empty()).then(|| this.bind().level()).flatten();
        let is_needed =
            |it: &Gd<GeneratedLevel>| it.bind().is_streamed() || this.bind().has_streaming_peers();
        let Some(level) = level.filter(is_needed) else {
            return;
        };
        let mut old = std::mem::take(&mut this.bind_mut().replication.nodes);
        let mut nodes = BTreeMap::new();
        let parts = level.bind().part_nodes();
        for node in parts.into_iter().filter(|it| it.is_inside_tree()) {
            let known = old.remove(&node.instance_id());
            let known = known.unwrap_or_else(|| Self::filter(&this, &level, &node));
            nodes.insert(node.instance_id(), known);
        }
        let synchronized = nodes.values().filter(|it| !it.1.is_empty());
        let keys: BTreeSet<String> = synchronized.map(|it| it.0.clone()).collect();
        let is_due = {
            let own = &mut this.bind_mut().replication;
            own.is_in_use |= !keys.is_empty()
                || level
                    .bind()
                    .spawner()
                    .is_some_and(|it| it.scenes.are_synchronized());
            own.nodes = nodes;
            let now = Some((keys.clone(), peers));
            own.is_in_use
                && level.bind().is_streamed()
                && std::mem::replace(&mut own.sent, now.clone()) != now
        };
        if is_due {
            this.rpc(REPORT, vslice![to_packed(keys)]);
        }
    }

    fn filter(
        this: &Gd<Self>,
        level: &Gd<GeneratedLevel>,
        node: &Gd<Node>,
    ) -> (String, Vec<Handle<MultiplayerSynchronizer>>) {
        let mut found = all_under::<MultiplayerSynchronizer>(node);
        if found.is_empty() || is_sent_by_a_spawner(node) {
            return Default::default();
        }
        // A room has the same key whether it is streamed or not.
        let room = node.has_meta("room_id").then(|| node.get_meta("room_id"));
        let name = room.map_or_else(|| node.get_name().to_string(), |it| it.to_string());
        let key = format!("{}/{name}", level.bind().core.seed());
        let filter = this.callable("_peer_has").bind(vslice![key]);
        for synchronizer in &mut found {
            synchronizer.add_visibility_filter(&filter);
            synchronizer.update_visibility();
        }
        (key, found.iter().map(Handle::new).collect())
    }
}

fn peers(generator: &Gd<UndercroftGenerator>) -> Vec<i32> {
    let api = generator
        .is_inside_tree()
        .then(|| generator.get_multiplayer())
        .flatten();
    let is_connected = |api: &Gd<godot::classes::MultiplayerApi>| {
        let own = api.get_multiplayer_peer();
        own.is_some_and(|it| it.get_connection_status() == ConnectionStatus::CONNECTED)
    };
    api.filter(is_connected)
        .map(|it| it.get_peers().to_vec())
        .unwrap_or_default()
}

/// Other peers then have the node only after it has become visible to them.
fn is_sent_by_a_spawner(node: &Gd<Node>) -> bool {
    let root = node.get_tree().get_root().map(Gd::upcast::<Node>);
    let mut spawners = root.iter().flat_map(all_under::<MultiplayerSpawner>);
    spawners.any(|it| it.get_node_or_null(&it.get_spawn_path()) == node.get_parent())
}

/// Godot forgets that it has told of a node when the node leaves the tree.
fn announce_again(synchronizer: &Gd<MultiplayerSynchronizer>) {
    if let Some(mut parent) = synchronizer.get_parent() {
        let index = synchronizer.get_index();
        parent.remove_child(synchronizer);
        parent.add_child(synchronizer);
        parent.move_child(synchronizer, index);
    }
}
