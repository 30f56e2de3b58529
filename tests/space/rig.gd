extends RefCounted
## Generators for tests and benchmarks, and what they have built.

const STARTER := "res://addons/undercroft/starter/starter_kit.tres"
const BLOCK := "res://tests/kits/block/block_kit.tres"
const SCENE_KIT := "res://addons/undercroft/scene_kit/rooms/"
## The shipped grammars that every test kit has rooms for, and all of them.
const SHIPPED := ["isaac", "temple", "loops"]
const ALL_SHIPPED := ["cycles", "isaac", "temple", "loops"]


## A generator with three stages of its own, which waits to be called.
static func generator(
	grammar: Variant = "isaac", kit: Variant = STARTER, made := UndercroftGenerator.new()
) -> UndercroftGenerator:
	made.generate_on_ready = false
	for stage: Node in [MissionGrammar.new(), SpaceBuilder.new(), RoomEvolver.new()]:
		stage.name = stage.get_class()
		made.add_child(stage)
	made.get_node("MissionGrammar").grammar = json(grammar)
	var rooms: Array[PackedScene] = []
	rooms.assign(load(kit).get_meta("rooms") if kit is String else kit)
	made.get_node("SpaceBuilder").rooms = rooms
	if kit is String:
		made.get_node("RoomEvolver").spawn_scenes = load(kit).get_meta("spawn_scenes").duplicate()
		made.get_node("SpaceBuilder").door_scenes = load(kit).get_meta("door_scenes", {}).duplicate()
	return made


## The rooms of the kit that is made of meshes.
static func scene_kit() -> Array:
	return Array(DirAccess.get_files_at(SCENE_KIT)).map(func(it): return load(SCENE_KIT + it))


static func bare() -> UndercroftGenerator:
	var made := UndercroftGenerator.new()
	made.generate_on_ready = false
	return made


## A grammar by its name, or from its data.
static func json(grammar: Variant) -> JSON:
	if grammar is String:
		var folder := "addons/undercroft" if grammar in ALL_SHIPPED else "tests"
		return load("res://%s/grammars/%s.json" % [folder, grammar])
	var made := JSON.new()
	made.data = grammar
	return made


## The data of a grammar whose missions have `nodes` nodes, a multiple of 5.
static func scalable(nodes: int) -> Dictionary:
	var data: Dictionary = json("scalable").data.duplicate(true)
	data.rules[0].min = roundi(nodes / 5.0) - 1
	data.rules[0].max = data.rules[0].min
	return data


static func maps(root: Node) -> Array[Node]:
	return root.find_children("*", "GridMap", true, false)


## Every cell under `root`: from its layer's name and its place to its item's name and orientation.
static func cells(root: Node) -> Dictionary:
	var found := {}
	for map: GridMap in maps(root):
		for cell in map.get_used_cells():
			var item := map.mesh_library.get_item_name(map.get_cell_item(cell))
			found[[String(map.name), cell]] = [item, map.get_cell_item_orientation(cell)]
	return found


## All that a player would meet: the level's data, its cells, and its rooms' and spawns' nodes.
static func snapshot(made: UndercroftGenerator) -> Array:
	var nodes := []
	for node: Node3D in made.find_children("*", "Node3D", true, false):
		if node.has_meta("spawn") or node.has_meta("room_id"):
			nodes.append(str(node.scene_file_path, node.global_transform))
	nodes.sort()
	return [made.level.to_json() if made.level else "", cells(made), nodes]


## A scene of `root` and all below it. `root` is freed.
static func pack(root: Node) -> PackedScene:
	for node in root.find_children("*", "", true, false):
		if node.owner == null:
			node.owner = root
	var scene := PackedScene.new()
	scene.pack(root)
	root.free()
	return scene


## A scene of one node with this script.
static func scripted(base: String, source: String) -> PackedScene:
	var script := GDScript.new()
	script.source_code = "extends %s\n%s" % [base, source]
	script.reload()
	return pack(script.new())
