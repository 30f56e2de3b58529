extends RefCounted
## Writes a room scene as text, so that the same plan always gives the same file.

## North, west, south, east: each a quarter turn on from the last.
const STEPS: Array[Vector2i] = [Vector2i(0, -1), Vector2i(-1, 0), Vector2i(0, 1), Vector2i(1, 0)]
const SIDES: Array[String] = ["North", "West", "South", "East"]
const ORIENTATIONS: Array[int] = [0, 16, 10, 22]
const PROFILES := "res://addons/undercroft/profiles/%s.tres"

var library: MeshLibrary
var grid: Dictionary
var layers: Dictionary[String, Dictionary] = {}
var markers: Array[Dictionary] = []
var links: Array[Dictionary] = []
var settings: Dictionary

var _nodes := PackedStringArray()
var _scenes := PackedStringArray()
var _names: Dictionary[String, int] = {}


## `cells` holds the properties of each GridMap, and `names` the layers that every room has.
## `root` holds the properties of the RoomVolume, with the profile by name.
func _init(items: MeshLibrary, cells: Dictionary, names: Array[String], root: Dictionary) -> void:
	library = items
	settings = root
	grid = cells
	for layer in names:
		layers[layer] = {}


## Paints an item in the first layer of `choices` whose cell is free.
func put(choices: Array[String], cell: Vector3i, item: String, side := 0) -> void:
	var id := library.find_item_by_name(item)
	assert(id >= 0, "The library has no " + item)
	for layer in choices:
		var cells: Dictionary = layers.get_or_add(layer, {})
		if not cells.has(cell):
			cells[cell] = id | ORIENTATIONS[side] << 16
			return
	push_error("No layer is free for %s in %s" % [item, cell])


func add(title: String, type: String, at: Vector3, side: int, properties: Dictionary) -> void:
	_names[title] = _names.get(title, 0) + 1
	var basis := Basis(Vector3.UP, side * PI / 2.0)
	var whole := Basis(Vector3i(basis.x.round()), Vector3i(basis.y), Vector3i(basis.z.round()))
	var numbered := title + (str(_names[title]) if _names[title] > 1 else "")
	_nodes.append(node(numbered, type, {"transform": Transform3D(whole, at)}.merged(properties)))


func add_instance(title: String, path: String, at: Vector3, side: int) -> void:
	_scenes.append(resource("PackedScene", path, title))
	add(title, "", at, side, {})
	_nodes[-1] = _nodes[-1].replace('type="" parent="."', 'parent="." instance=ExtResource("%s")' % title)


func add_marker(cell: Vector3i, at: Vector3, side: int, properties: Dictionary) -> void:
	var title := "Entrance" if properties.get("is_entrance") else SIDES[side]
	add(title, "ConnectionMarker", at, side, properties)
	markers.append(properties.merged({"name": title, "cell": cell, "side": side}))


func save(path: String) -> void:
	var text := (
		"[gd_scene format=3]\n\n" + resource("MeshLibrary", library.resource_path, "library")
	)
	text += "".join(_scenes)
	var root := settings.duplicate()
	if root.has("profile"):
		text += resource("EncounterProfile", (PROFILES % root.profile).simplify_path(), "profile")
		root.profile = &'ExtResource("profile")'
	for list: String in ["symbols", "tags"]:
		if root.has(list):
			root[list] = str(root[list]).split(" ")
	text += "\n" + node(path.get_file().get_basename().to_pascal_case(), "RoomVolume", root, false)
	for layer in layers:
		var cells := PackedInt32Array()
		for cell: Vector3i in layers[layer]:
			cells.append(cell.x & 0xFFFF | cell.y << 16)
			cells.append(cell.z & 0xFFFF)
			cells.append(layers[layer][cell])
		var properties := {"mesh_library": &'ExtResource("library")'}.merged(grid)
		text += "\n" + node(layer, "GridMap", properties.merged({"data": {"cells": cells}}))
	write(path, text + "\n" + "\n".join(_nodes))


## A node's section. A StringName value is written as it stands.
static func node(title: String, type: String, properties: Dictionary, child := true) -> String:
	var text := '[node name="%s" type="%s"%s]\n' % [title, type, ' parent="."' if child else ""]
	for property: String in properties:
		var value: Variant = properties[property]
		text += "%s = %s\n" % [property, value if value is StringName else var_to_str(value)]
	return text


static func resource(type: String, path: String, id: String) -> String:
	return '[ext_resource type="%s" path="%s" id="%s"]\n' % [type, path, id]


## Writes the resource that lists a kit's scenes, given their paths.
static func save_kit(path: String, rooms: Array[String], spawns: Dictionary, doors := {}) -> void:
	var text := '[gd_resource type="Resource" format=3]\n\n'
	var listed := PackedStringArray()
	var kinds := PackedStringArray()
	for room in rooms:
		var id := "room_" + room.get_file().get_basename()
		text += resource("PackedScene", room, id)
		listed.append('ExtResource("%s")' % id)
	for kind: String in spawns:
		text += resource("PackedScene", spawns[kind], kind)
		kinds.append('"%s": ExtResource("%s")' % [kind, kind])
	var door_kinds := PackedStringArray()
	for kind: String in doors:
		text += resource("PackedScene", doors[kind], kind)
		door_kinds.append('"%s": ExtResource("%s")' % [kind, kind])
	text += "\n[resource]\nmetadata/rooms = Array[PackedScene]([%s])\n" % ", ".join(listed)
	if doors:
		text += "metadata/door_scenes = {\n%s\n}\n" % ",\n".join(door_kinds)
	write(path, text + "metadata/spawn_scenes = {\n%s\n}\n" % ",\n".join(kinds))


static func write(path: String, text: String) -> void:
	DirAccess.make_dir_recursive_absolute(path.get_base_dir())
	FileAccess.open(path, FileAccess.WRITE).store_string(text)
