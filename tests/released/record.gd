extends RefCounted
## What a game sees of an opened file, as plain data that can be stored and compared.

const Rig := preload("../space/rig.gd")
const FOLDER := "res://tests/released/"
const FILES := FOLDER + "0.1.0/"
const SIDE_SAVES := {
	"PlatformGrower": "res://tests/side_view/fixtures/platform_grower_v1.json",
	"ChunkExtender": "res://tests/side_view/fixtures/chunk_extender_v1.json",
}


static func read(file: String) -> Variant:
	return JSON.parse_string(FileAccess.get_file_as_string(FILES + file))


## The files in one folder of the release, loaded.
static func all_in(folder: String, extension: String) -> Array:
	var files := Array(DirAccess.get_files_at(FILES + folder))
	files = files.filter(func(file): return file.get_extension() == extension)
	return files.map(func(file): return load(FILES + folder.path_join(file)))


## A generator with the rooms of a save, which is named KIT or KIT_SOMETHING. "starter" is the
## kit that the addon ships today, and any other is a folder of the release.
static func generator(save: String, grammar: Variant = "deferred") -> UndercroftGenerator:
	var kit := save.get_slice("_", 0)
	return Rig.generator(grammar, Rig.STARTER if kit == "starter" else all_in(kit, "tscn"))


## Opens a 3D save in `made`, which must be in the tree.
static func open(made: UndercroftGenerator, save: String) -> GeneratedLevel:
	return made.load_level(FileAccess.get_file_as_string("%ssaves/%s.json" % [FILES, save]))


## Each entry is short enough to read, or else a count and a digest.
static func of_level(made: UndercroftGenerator) -> Dictionary:
	var level := made.level
	var found := {"hash": level.get_hash(), "start": _text(level.get_start_position())}
	for room in level.get_rooms():
		found["room %d" % room.id] = _text([room.scene.get_file(), room.symbol, room.transform])
	found.doors = _digest(level.get_doors().map(func(door): return [door.rooms, door.lock_room]))
	var spawns := level.get_spawns()
	for index in spawns.size():
		var spawn := spawns[index]
		var facts := [spawn.kind, spawn.room, spawn.cell, spawn.transform, spawn.pattern]
		found["spawn %d" % index] = _text(facts + [spawn.item, spawn.door, Array(spawn.waypoints)])
	var layers := {}
	for map: GridMap in Rig.maps(made):
		for cell in map.get_used_cells():
			var at := Transform3D(map.get_cell_item_basis(cell), map.map_to_local(cell))
			var item := map.mesh_library.get_item_name(map.get_cell_item(cell))
			var tile := [cell, item, map.global_transform * at, map.get_cell_item_orientation(cell)]
			layers.get_or_add("layer %s" % map.name, []).append(tile)
	for title: String in layers:
		found[title] = _digest(layers[title])
	return found


static func of_side_level(made: Node2D) -> Dictionary:
	var level: SideLevel = made.level
	var found := {"frame": _text([level.bounds, level.start, level.get_exits()])}
	var facts := func(it): return [it.kind, it.variant, it.position, it.size, it.travel]
	found.spawns = _digest(level.get_spawns().map(facts))
	for map: TileMapLayer in made.find_children("*", "TileMapLayer", false, false):
		var tile := func(at): return [at, map.get_cell_source_id(at), map.get_cell_atlas_coords(at)]
		found["layer %s" % map.name] = _digest(map.get_used_cells().map(tile))
	return found


## The values of an object's `properties`.
static func of_object(object: Object, properties: Array) -> String:
	return _text(properties.map(func(property): return object.get(property)))


## The names of the properties that a file of this class could hold at the release.
static func stored_properties(type: String) -> Array:
	var names: Dictionary = read("names.json")
	var is_stored := func(title): return title.begins_with(type + ".") and "default" in names[title]
	return names.keys().filter(is_stored).map(func(title): return title.get_slice(".", 1))


static func _digest(items: Array) -> String:
	var lines := items.map(_text)
	lines.sort()
	return "%d, %s" % [lines.size(), "\n".join(lines).md5_text()]


## Lengths are in whole millimetres, so that rounding and the sign of zero do not count.
static func _text(value: Variant) -> String:
	if value is Array:
		return " ".join(value.map(_text)).strip_edges()
	if value is Transform3D:
		return "%s facing %s" % [_text(value.origin), Vector3i((-value.basis.z).round())]
	if value is Vector3:
		return str(Vector3i((value * 1000).round()))
	return str(value)
