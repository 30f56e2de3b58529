extends RefCounted
## Whether a generator's nodes agree with its level's data. They are compared with those of a twin,
## which has just loaded the same level whole.

const Rig := preload("../space/rig.gd")

var _twin: UndercroftGenerator
var _cells := {}


func _init(twin: UndercroftGenerator) -> void:
	_twin = twin


## `moved` has the ids of the spawns that have left their rooms.
func faults(generator: UndercroftGenerator, moved: Dictionary) -> Array:
	var level := generator.level
	var nodes := generator.find_children("*", "", true, false)
	var made := nodes.filter(func(it): return it.has_meta("spawn"))
	var parts := nodes.filter(func(it): return it.has_meta("door_id") or it.has_meta("room_id"))
	if not level:
		return ["nodes with no level"] if made or parts or Rig.maps(generator) else []
	if not _twin.level or _twin.level.get_hash() != level.get_hash():
		var bare: Dictionary = JSON.parse_string(level.to_json())
		bare.erase("play")
		if not _twin.load_level(JSON.stringify(bare)):
			return [_twin.last_error]
		_cells = _painted(_twin)
	var found := []
	var loaded := level.get_rooms().map(func(room): return room.is_loaded)
	var cells := _painted(generator)
	if not _cells.has_all(cells.keys()) or (false not in loaded and cells != _cells):
		found.append("%d cells, where the twin has %d" % [cells.size(), _cells.size()])
	if false in loaded and not generator.has_node("RoomStreamer"):
		found.append("rooms are not loaded, and there is no streamer")
	for room in level.get_rooms():
		found += _compare(room, _twin.level.get_room(room.id), room.is_loaded)
		parts.erase(room.instance)
	var doors := level.get_doors()
	var stands := func(door): return loaded[door.rooms[0]] or loaded[door.rooms[1]]
	var twins := _twin.level.get_doors()
	for door in doors:
		found += _compare(door, twins[door.id], stands.call(door))
		parts.erase(door.instance)
	for spawn in level.get_spawns():
		made.erase(spawn.instance)
		var is_wanted: bool = stands.call(doors[spawn.door]) if spawn.door >= 0 else loaded[spawn.room]
		if spawn.id not in moved or (false not in loaded and not spawn.instance):
			found += _compare(spawn, _twin.level.get_spawn(spawn.id), is_wanted and not spawn.consumed)
	made += parts.filter(func(it): return "Fittings" not in str(it.get_path()))
	return found + made.map(func(node): return "%s belongs to nothing" % node.get_path())


func _compare(own: Object, twin: Object, is_wanted: bool) -> Array:
	var node: Node = own.instance
	if (node != null and node.is_inside_tree()) != (is_wanted and twin.instance != null):
		return ["%s has the node %s" % [own, node]]
	if node and not node.global_transform.is_equal_approx(twin.instance.global_transform):
		return ["%s stands at %s" % [own, node.global_position]]
	return []


func _painted(root: Node) -> Dictionary:
	var found := {}
	for map: GridMap in Rig.maps(root):
		for cell in map.get_used_cells():
			var at := Vector3i((map.to_global(map.map_to_local(cell)) * 7.3).round())
			found[[at, map.get_cell_item(cell), map.get_cell_item_orientation(cell)]] = true
	return found
