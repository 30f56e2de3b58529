@tool
extends RefCounted
## Replaces resources that need the addon with copies that are saved inside the scene.

const AddonFolder := preload("../shared/addon_folder.gd")

var classes := addon_classes()

var _copies: Dictionary[Resource, Resource] = {}
var _needs_addon: Dictionary[String, bool] = {}


## The names of the addon's classes. Godot does not say which extension a class is from, so they are
## read from the extension's list of icons.
static func addon_classes() -> PackedStringArray:
	var extension := ConfigFile.new()
	extension.load(AddonFolder.path_of("undercroft.gdextension"))
	return extension.get_section_keys("icons")


## The names of an object's properties that a scene file would hold.
static func stored_properties(object: Object) -> PackedStringArray:
	var names := PackedStringArray()
	for property: Dictionary in object.get_property_list():
		if property.usage & PROPERTY_USAGE_STORAGE:
			names.append(property.name)
	return names


## Whether a file is part of the addon, or uses the addon's files or nodes.
func needs_addon(path: String) -> bool:
	if AddonFolder.contains(path):
		return true
	if not _needs_addon.has(path):
		# An answer is stored first, because files may depend on each other in a circle.
		_needs_addon[path] = false
		_needs_addon[path] = _depends_on_addon(path) or _holds_addon_nodes(path)
	return _needs_addon[path]


## Returns `value`, or a copy of it in which nothing refers to the addon.
func plain(value: Variant) -> Variant:
	if value is Array or value is Dictionary:
		var copy: Variant = value.duplicate()
		for key: Variant in range(copy.size()) if copy is Array else copy.keys():
			copy[key] = plain(copy[key])
		return copy
	if value is Object and value.get_class() in classes:
		return null
	if value is Script:
		return _plain_script(value)
	if value is Resource:
		var file: String = value.resource_path.get_slice("::", 0)
		if file.is_empty() or needs_addon(file):
			return _embed(value)
	return value


## The starter scripts are copied, because a starter door would stay shut without its script. The
## addon's other scripts are only examples, so they are left out.
func _plain_script(script: Script) -> Script:
	if not AddonFolder.contains(script.resource_path):
		return script
	var is_starter := script.resource_path.begins_with(AddonFolder.path_of("starter/"))
	if is_starter and not _copies.has(script):
		var copy := GDScript.new()
		copy.source_code = script.source_code
		copy.reload()
		_copies[script] = copy
	return _copies.get(script)


func _embed(resource: Resource) -> Resource:
	if _copies.has(resource):
		return _copies[resource]
	if resource is CompressedTexture2D:
		# The pixels are in the import cache, which loses them when the addon's file is removed.
		_copies[resource] = ImageTexture.create_from_image(resource.get_image())
		return _copies[resource]
	if resource is PackedScene:
		return resource
	# `duplicate()` is not used, because a TileSet's copy would take the sources from the original.
	var copy: Resource = ClassDB.instantiate(resource.get_class())
	_copies[resource] = copy
	for property: String in stored_properties(resource):
		copy.set(property, plain(resource.get(property)))
	return copy


func _depends_on_addon(path: String) -> bool:
	for dependency: String in ResourceLoader.get_dependencies(path):
		if needs_addon(dependency.rsplit("::", true, 1)[-1]):
			return true
	return false


func _holds_addon_nodes(path: String) -> bool:
	if not path.get_extension() in ["tscn", "scn"]:
		return false
	var state := (load(path) as PackedScene).get_state()
	for index: int in state.get_node_count():
		if state.get_node_type(index) in classes:
			return true
	return false
