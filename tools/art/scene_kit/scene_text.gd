extends RefCounted
## The text of a scene of the scene kit. Unlike Godot's saver, it gives the same bytes each time.

const RoomScene := preload("../room_scene.gd")
const FOLDER := "res://addons/undercroft/scene_kit/"

var _externals: Dictionary[String, String] = {}
var _internals := PackedStringArray()
var _nodes := PackedStringArray()
var _paths: Dictionary[String, bool] = {}


func _init(title: String, type: String, properties := {}) -> void:
	_nodes.append('[node name="%s" type="%s"]\n%s' % [title, type, lines(properties)])


## One line for each property. A StringName is written as it is.
static func lines(properties: Dictionary) -> String:
	var text := ""
	for key: String in properties:
		var value: Variant = properties[key]
		text += "%s = %s\n" % [key, value if value is StringName else var_to_str(value)]
	return text


## A transform on whole millimetres, turned `degrees` about Y.
static func at(place: Vector3, degrees := 0.0) -> Transform3D:
	var right := Vector3.RIGHT.rotated(Vector3.UP, deg_to_rad(degrees)).snappedf(0.000001)
	var origin := (place * 1000).round() / 1000
	return Transform3D(right, Vector3.UP, right.cross(Vector3.UP), origin)


## Adds a node of a class, or else an instance of the piece of that name. A path that is taken gets
## a number. Returns the path.
func add(path: String, type: String, properties := {}) -> String:
	var free := path
	var number := 1
	while free in _paths:
		number += 1
		free = path + str(number)
	_paths[free] = true
	var head := 'name="%s"' % free.get_file()
	var parent := ' parent="%s"' % (free.get_base_dir() if "/" in free else ".")
	if ClassDB.class_exists(type):
		head += ' type="%s"%s' % [type, parent]
	else:
		head += "%s instance=%s" % [parent, external("PackedScene", "pieces/%s.tscn" % type)]
	_nodes.append("[node %s]\n%s" % [head, lines(properties)])
	return free


## Gives the root one more property.
func set_on_root(key: String, value: Variant) -> void:
	_nodes[0] += lines({key: value})


## A reference to a file. `path` may be relative to the kit.
func external(type: String, path: String) -> StringName:
	var full := FOLDER.path_join(path).simplify_path()
	var id := "%s_%s" % [full.get_base_dir().get_file(), full.get_file().get_basename()]
	_externals[id] = '[ext_resource type="%s" path="%s" id="%s"]\n' % [type, full, id]
	return StringName('ExtResource("%s")' % id)


func material(title: String) -> StringName:
	return external("Material", "materials/%s.tres" % title)


## A reference to a resource that is stored in the scene.
func internal(type: String, properties: Dictionary) -> StringName:
	var id := "%s_%d" % [type, _internals.size() + 1]
	_internals.append('[sub_resource type="%s" id="%s"]\n%s' % [type, id, lines(properties)])
	return StringName('SubResource("%s")' % id)


func save(path: String) -> void:
	var parts := PackedStringArray(["[gd_scene format=3]\n"])
	if _externals:
		parts.append("".join(_externals.values()))
	RoomScene.write(FOLDER + path, "\n".join(parts + _internals + _nodes))
