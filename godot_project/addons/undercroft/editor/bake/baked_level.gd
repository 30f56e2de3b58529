@tool
extends RefCounted
## A copy of a generator's preview that works without the addon. It is made of Godot's own nodes and
## the designer's own scenes.

const PlainResources := preload("plain_resources.gd")

## The properties that the SpaceBuilder may change in the nodes of a room.
const FITTED: Array[StringName] = [&"data", &"visible", &"use_collision", &"path_local"]

## The root of the copy. It has the generator's transform, and is not yet in the tree.
var root: Node
## The nodes that the scene must own. The nodes inside the designer's scenes are not among them.
var nodes: Array[Node] = []

var _resources := PlainResources.new()
var _copies: Dictionary[Node, Node] = {}
var _warnings: Dictionary[String, bool] = {}


func _init(generator: Node) -> void:
	root = Node3D.new() if generator is Node3D else Node2D.new()
	root.name = "BakedLevel"
	nodes.append(root)
	if generator != EditorInterface.get_edited_scene_root():
		root.set(&"transform", generator.get(&"transform"))
		root.set(&"top_level", generator.get(&"top_level"))
	_copy_generated(generator, root)
	for original: Node in _copies:
		_copy_links(original)
	if generator is UndercroftGenerator:
		_mark_spawns_without_scene(generator)
	for warning: String in _warnings:
		push_warning(warning)


## Copies the generated nodes, which are those without an owner. The designer's own nodes stay with
## the generator.
func _copy_generated(from: Node, into: Node) -> void:
	for child: Node in from.get_children():
		if child is SpaceBuilder or child is RoomEvolver:
			var group := Node3D.new()
			group.name = "Space" if child is SpaceBuilder else "Spawns"
			group.transform = child.transform
			group.top_level = child.top_level
			_add(group, into)
			_copy_generated(child, group)
		elif not child.owner and not child is MissionGrammar:
			_copy(child, into)


func _copy(original: Node, parent: Node) -> void:
	if original is ConnectionMarker or original is ReservedCells:
		if original.get_child_count() == 0:
			return
	var scene := original.scene_file_path
	var is_kept_whole := not scene.is_empty() and not _resources.needs_addon(scene)
	var copy: Node
	if is_kept_whole:
		copy = (load(scene) as PackedScene).instantiate(PackedScene.GEN_EDIT_STATE_INSTANCE)
		if _was_fitted(original, copy):
			copy.free()
			is_kept_whole = false
	if not is_kept_whole:
		copy = ClassDB.instantiate(_engine_class(original))
		copy.set_script(_plain_script(original.get_script()))
	_copy_properties(original, copy)
	copy.name = _readable_name(original)
	_copies[original] = copy
	_add(copy, parent)
	if not is_kept_whole:
		for child: Node in original.get_children() + _carriers(original):
			_copy(child, copy)
	for node: Node in [copy] + (copy.find_children("*") if is_kept_whole else []):
		_check_script(node.get_script())


## Whether the SpaceBuilder removed, changed or stretched nodes of a scene.
func _was_fitted(built: Node, fresh: Node) -> bool:
	var differs := func(node: Node) -> bool:
		var twin := built.get_node_or_null(fresh.get_path_to(node))
		var is_changed := func(key: StringName) -> bool: return twin.get(key) != node.get(key)
		return not twin or FITTED.any(is_changed) or _is_carried(twin)
	var is_stretched := func(node: Node) -> bool: return node.has_meta(&"opening")
	return fresh.find_children("*").any(differs) or ([built] + built.get_children()).any(is_stretched)


## The hidden nodes that move a room's `top_level` nodes, and those under a plain Node, with it.
func _carriers(room: Node) -> Array[Node]:
	var is_carrier := func(node: Node) -> bool: return node.name.begins_with("_Carrier")
	return room.get_children(true).filter(is_carrier)


func _is_carried(node: Node) -> bool:
	var room := node.get_parent()
	while room and not room.has_meta(&"room_id"):
		room = room.get_parent()
	var carries := func(it: RemoteTransform3D) -> bool: return it.get_node(it.remote_path) == node
	return room != null and _carriers(room).any(carries)


func _copy_properties(original: Node, copy: Node) -> void:
	for property: String in PlainResources.stored_properties(copy):
		# Unique names are left out, because they would clash if a room is used twice.
		if not property in ["script", "unique_name_in_owner"]:
			copy.set(property, _resources.plain(original.get(property)))
	# Some properties, such as a mesh's material overrides, exist only once others are set.
	for property: String in PlainResources.stored_properties(original):
		if "/" in property and not property.begins_with("metadata/"):
			copy.set(property, _resources.plain(original.get(property)))
	for key: StringName in original.get_meta_list():
		var value: Variant = original.get_meta(key)
		if key == &"spawn" and value is RefCounted:
			copy.set_meta(key, _describe(value))
		elif not key.begins_with("_"):
			copy.set_meta(key, _resources.plain(value))
	for group: StringName in original.get_groups():
		if not group.begins_with("_"):
			copy.add_to_group(group, true)


## Points exported nodes and saved signal connections at the copies.
func _copy_links(original: Node) -> void:
	var copy := _copies[original]
	if not copy.scene_file_path.is_empty():
		return
	for property: String in PlainResources.stored_properties(copy):
		var value: Variant = original.get(property)
		if value is Node:
			copy.set(property, _copies.get(value))
		elif value is Array and value.any(func(item: Variant) -> bool: return item is Node):
			var linked: Array = value.duplicate()
			linked.assign(value.map(func(item: Variant) -> Node: return _copies.get(item)))
			copy.set(property, linked)
	for declared: Dictionary in copy.get_signal_list():
		for link: Dictionary in original.get_signal_connection_list(declared.name):
			var old: Callable = link.callable
			var target: Node = _copies.get(old.get_object()) if old.get_object() is Node else null
			if target and link.flags & CONNECT_PERSIST and target.has_method(old.get_method()):
				var callable := Callable(target, old.get_method()).bindv(old.get_bound_arguments())
				if old.get_unbound_arguments_count() > 0:
					callable = callable.unbind(old.get_unbound_arguments_count())
				copy.connect(declared.name, callable, link.flags)


## A spawn that has no scene is still part of the level, so it becomes a Marker3D.
func _mark_spawns_without_scene(generator: UndercroftGenerator) -> void:
	var without_scene := generator.level.get_spawns().filter(
		func(spawn: RoomSpawn) -> bool: return spawn.instance == null
	)
	for spawn: RoomSpawn in without_scene:
		var marker := Marker3D.new()
		marker.name = spawn.kind.to_pascal_case()
		marker.transform = generator.global_transform.affine_inverse() * spawn.transform
		marker.set_meta(&"spawn", _describe(spawn))
		_add(marker, root)


func _add(node: Node, parent: Node) -> void:
	parent.add_child(node, true)
	nodes.append(node)


## Godot calls the second node of a name something like `@Node3D@17`.
func _readable_name(node: Node) -> String:
	if not node.name.begins_with("@"):
		return node.name
	var scene := node.scene_file_path.get_file().get_basename()
	return scene.to_pascal_case() if scene else node.get_class()


func _describe(spawn: RefCounted) -> Dictionary:
	var values := {}
	for property: Dictionary in ClassDB.class_get_property_list(spawn.get_class(), true):
		if property.type != TYPE_OBJECT and not property.name.begins_with("_"):
			values[property.name] = spawn.get(property.name)
	return values


func _engine_class(node: Node) -> StringName:
	var type := StringName(node.get_class())
	while type in _resources.classes:
		type = ClassDB.get_parent_class(type)
	return type


func _plain_script(script: Script) -> Script:
	if script and script.get_instance_base_type() in _resources.classes:
		var warning := "Baking leaves out %s, because it extends %s. Move its code to a child node."
		_warnings[warning % [script.resource_path, script.get_instance_base_type()]] = true
		return null
	return _resources.plain(script)


func _check_script(script: Script) -> void:
	if not script:
		return
	for type: String in _resources.classes:
		if type in script.source_code:
			var warning := "The baked level uses %s, which names %s. "
			warning += "Edit it before you remove the addon."
			_warnings[warning % [script.resource_path, type]] = true
