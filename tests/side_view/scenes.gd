extends RefCounted
## Starter scenes, changed as a designer would change them.

const FOLDER := "res://addons/undercroft/side_view/"


## The starter's "templates" or "chunks".
static func starter(list: String) -> Array[PackedScene]:
	return load(FOLDER + "starter_%s.tres" % list).get_meta(list).duplicate()


## A copy of a starter scene, such as "rooms/up", after `change` has had its root.
static func changed(path: String, change: Callable, into := PackedScene.new()) -> PackedScene:
	var root: Node = load(FOLDER + path + ".tscn").instantiate()
	root.scene_file_path = ""
	change.call(root)
	for node in root.find_children("*", "", true, false):
		node.owner = root
	into.pack(root)
	root.free()
	return into


## A generator that waits to be called.
static func idle(type: String) -> Node2D:
	var generator: Node2D = ClassDB.instantiate(type)
	generator.generate_on_ready = false
	return generator


## All that a generator has built, as one number.
static func picture(generator: Node) -> int:
	var parts := []
	for layer in generator.find_children("*", "TileMapLayer", false, false):
		parts.append([layer.name, layer.tile_map_data])
	for spawn in generator.level.get_spawns():
		parts.append([spawn.kind, spawn.variant, spawn.position, spawn.size, spawn.travel])
	return hash(parts)
