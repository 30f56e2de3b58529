@tool
extends RefCounted
## Finds the enemies, treasures and traps that a designer has placed in rooms by hand. Learn Profile
## uses them as examples.

const AddonFolder := preload("../shared/addon_folder.gd")
const Stages := preload("../shared/stages.gd")

const KINDS: Array[String] = ["enemy", "treasure", "trap"]
const STARTER_TABLE := "starter/spawn_table.tres"

## The examples, in the form that `RoomEvolver.learn_profile` takes. Each room is a copy without the
## placed nodes, because their collision would hide the floor under them.
var examples: Array[Dictionary] = []
## A message for each placed node that cannot be used.
var errors: Array[String] = []

## The kind of each spawn scene, by its path.
var _kinds: Dictionary[String, String] = {}
var _names := RegEx.create_from_string("(?i)^(enemy|treasure|chest|trap)[ _-]*\\d*$")


## Reads the rooms in `scene`. If none of them holds an example, reads those of the SpaceBuilder
## beside `evolver`.
func _init(scene: Node, evolver: RoomEvolver) -> void:
	var starter_table := AddonFolder.path_of(STARTER_TABLE)
	if ResourceLoader.exists(starter_table):
		_add_spawn_table(load(starter_table))
	_add_spawn_table(evolver.table)
	for key: Variant in evolver.spawn_scenes:
		var kind := str(key).get_slice("/", 0).strip_edges()
		_add_spawn_scene(evolver.spawn_scenes[key] as PackedScene, kind)
	for node: Node in [scene] + scene.find_children("*", "RoomVolume"):
		if node is RoomVolume:
			_read(node)
	# A `return` in `_init` makes Godot leak the script at exit.
	if not examples and not errors and evolver.get_parent():
		_read_saved_rooms(Stages.find(evolver.get_parent(), "SpaceBuilder"))


func _read_saved_rooms(builder: SpaceBuilder) -> void:
	for packed: PackedScene in builder.rooms if builder else []:
		var room := packed.instantiate() if packed and packed.can_instantiate() else null
		if room is RoomVolume:
			_read(room)
		if room:
			room.free()


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		for example: Dictionary in examples:
			example.room.free()


func _add_spawn_table(table: SpawnTable) -> void:
	for entry: SpawnEntry in table.entries if table else []:
		if entry:
			_add_spawn_scene(entry.scene, entry.kind.strip_edges())


func _add_spawn_scene(scene: PackedScene, kind: String) -> void:
	if scene and scene.resource_path and kind in KINDS:
		_kinds[scene.resource_path] = kind


func _kind_of(node: Node) -> String:
	for kind: String in KINDS:
		if node.is_in_group(kind):
			return kind
	if _kinds.has(node.scene_file_path):
		return _kinds[node.scene_file_path]
	var named := _names.search(node.name)
	return named.get_string(1).to_lower().replace("chest", "treasure") if named else ""


## Adds the placed nodes under `parent` to `found`, each with its position in the room.
func _collect(parent: Node, frame: Transform3D, found: Dictionary[Node, Vector3]) -> void:
	for child: Node in parent.get_children():
		var own: Transform3D = frame * child.transform if child is Node3D else frame
		if child is Node3D and _kind_of(child):
			found[child] = own.origin
		else:
			_collect(child, own, found)


func _read(room: RoomVolume) -> void:
	var placed: Dictionary[Node, Vector3] = {}
	_collect(room, Transform3D.IDENTITY, placed)
	if placed.is_empty():
		return
	var empty_room: RoomVolume = room.duplicate()
	for node: Node in placed:
		var copy := empty_room.get_node_or_null(room.get_path_to(node))
		if copy:
			copy.free()
	var encounter: Dictionary[Vector3i, String] = {}
	examples.append({"room": empty_room, "layout": encounter})
	# A room with an error has no floor here. Learning reports that error later.
	var read := empty_room._inspect()
	var points: Dictionary = read.get("floor", {})
	for node: Node in placed if points else {}:
		var cell: Variant = _cell_under(placed[node], points, read.cell_size)
		var title := '"%s" in room "%s"' % [room.get_path_to(node), room.name]
		if cell == null:
			errors.append(title + " is not on floor that the player can reach. Move it there.")
		elif encounter.has(cell):
			errors.append(title + " shares its cell with another example. Move one of them.")
		else:
			encounter[cell] = _kind_of(node)


## The nearest cell whose floor lies under `point`, or null.
static func _cell_under(point: Vector3, points: Dictionary, cell_size: Vector3) -> Variant:
	var nearest: Variant = null
	var reach := cell_size * Vector3(0.75, 1.0, 0.75) + Vector3.UP
	for cell: Vector3i in points:
		var offset: Vector3 = (point - points[cell]).abs()
		if offset.min(reach) != offset:
			continue
		if nearest == null or offset.length() < point.distance_to(points[nearest]):
			nearest = cell
	return nearest
