extends RefCounted
## One peer, made of the guide's scripts. Both processes of the test use it.

const Manual := preload("res://tests/manual.gd")
const Rig := preload("res://tests/space/rig.gd")


## Every kind of spawn is the guide's enemy, with a synchronizer and a spawner.
static func generator() -> UndercroftGenerator:
	var made := Rig.generator("isaac", Rig.STARTER, Manual.instance("guides/multiplayer.md", 0))
	made.name = "Dungeon"
	var actor := Manual.instance("guides/multiplayer.md", 1)
	var synchronizer := MultiplayerSynchronizer.new()
	synchronizer.replication_config = SceneReplicationConfig.new()
	synchronizer.replication_config.add_property(^".:scale")
	actor.add_child(synchronizer, true)
	var spawner := MultiplayerSpawner.new()
	spawner.spawn_path = ^".."
	spawner.add_spawnable_scene("res://addons/undercroft/starter/spawns/key.tscn")
	actor.add_child(spawner, true)
	var scene := Rig.pack(actor)
	var evolver: RoomEvolver = made.get_node("RoomEvolver")
	evolver.spawn_scenes = {}
	for kind in load("res://addons/undercroft/starter/starter_kit.tres").get_meta("spawn_scenes"):
		evolver.spawn_scenes[kind] = scene
	return made


## For each spawn with a node: its health, its scale, and whether it has a spawned child.
static func seen(level: GeneratedLevel) -> Dictionary:
	var all := {}
	for spawn in level.get_spawns():
		if spawn.instance and not spawn.consumed:
			var node: Node3D = spawn.instance
			all[spawn.id] = [spawn.state.get("health"), roundi(node.scale.x), node.has_node("Arrow")]
	return all
