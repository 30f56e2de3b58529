extends RefCounted
## The addon's public names as plain data, and whether one such list keeps the promises of another.

const ADDON := "res://addons/undercroft/"
const SCRIPTS := ["minimap/minimap.gd", "survey.gd"]


## From a name, such as "SpaceBuilder.build()", to what a script may rely on.
static func current() -> Dictionary:
	var names := {}
	for type in ClassDB.get_class_list():
		var api := ClassDB.class_get_api_type(type)
		# The editor's own classes do not exist in a game.
		if api == ClassDB.API_EXTENSION and not ClassDB.is_parent_class(type, "EditorPlugin"):
			_add_class(names, type)
	for path: String in SCRIPTS:
		_add_script(names, load(ADDON + path), path)
	return JSON.parse_string(JSON.stringify(names))


## The shipped files that a user's scene or script may name. The editor's tools are not among them.
static func files(folder := "") -> Array:
	var found := []
	for file in DirAccess.get_files_at(ADDON + folder):
		if file.get_extension() not in ["uid", "import", "md", ""]:
			found.append(folder + file)
	for inner in DirAccess.get_directories_at(ADDON + folder):
		if folder + inner not in ["bin", "docs", "editor", "icons"]:
			found += files(folder + inner + "/")
	return found


## A line for each name of `old` that `new` lacks, or has in a form that would break its users.
static func breaks(old: Dictionary, new: Dictionary) -> Array:
	var found := []
	for title: String in old:
		if title not in new:
			found.append("%s is gone" % title)
		elif not old[title].keys().all(_is_kept.bind(old[title], new[title])):
			found.append("%s was %s, and is %s" % [title, old[title], new[title]])
	return found


static func _is_kept(fact: String, old: Dictionary, new: Dictionary) -> bool:
	if fact not in new:
		return false
	match fact:
		"takes":
			return new.takes.slice(0, old.takes.size()) == old.takes
		"defaults":
			return new.takes.size() - new.defaults <= old.takes.size() - old.defaults
		"base", "returns":
			return new[fact] == old[fact] or _inherits(new[fact], old[fact])
	return new[fact] == old[fact]


static func _inherits(type: String, base: String) -> bool:
	return ClassDB.class_exists(type) and ClassDB.is_parent_class(type, base)


static func _add_class(names: Dictionary, type: String) -> void:
	names[type] = {"base": ClassDB.get_parent_class(type)}
	var fresh: Object = ClassDB.instantiate(type) if ClassDB.can_instantiate(type) else null
	if fresh:
		names[type].new = true
	_add_calls(
		names,
		type,
		ClassDB.class_get_method_list(type, true),
		ClassDB.class_get_signal_list(type, true)
	)
	for property in ClassDB.class_get_property_list(type, true):
		var facts := _add_property(names, type, property)
		if ClassDB.class_get_property_setter(type, property.name):
			facts.writable = true
		# A saved scene leaves out each value that is the default, so a new default would change it.
		if fresh and property.usage & PROPERTY_USAGE_STORAGE:
			facts.default = var_to_str(fresh.get(property.name))
	for constant in ClassDB.class_get_integer_constant_list(type, true):
		var value := ClassDB.class_get_integer_constant(type, constant)
		names["%s.%s" % [type, constant]] = {"value": value}
	if fresh is Node:
		fresh.free()


static func _add_script(names: Dictionary, script: Script, path: String) -> void:
	var type := String(script.get_global_name()) if script.get_global_name() else path
	names[type] = {"base": script.get_instance_base_type()}
	_add_calls(names, type, script.get_script_method_list(), script.get_script_signal_list())
	for property in script.get_script_property_list():
		_add_property(names, type, property)
	var constants := script.get_script_constant_map()
	for constant: String in constants:
		if constants[constant] is Dictionary and _is_public(constant):
			for key: String in constants[constant]:
				names["%s.%s.%s" % [type, constant, key]] = {"value": constants[constant][key]}
	for option in RegEx.create_from_string("--[a-z-]+=").search_all(constants.get("USAGE", "")):
		names["%s %s" % [type, option.get_string()]] = {}


static func _add_calls(names: Dictionary, type: String, methods: Array, signals: Array) -> void:
	for method: Dictionary in methods:
		if _is_public(method.name):
			names["%s.%s()" % [type, method.name]] = {
				"takes": method.args.map(_type_of),
				"defaults": method.default_args.size(),
				"returns": _type_of(method.return),
			}
	for sent: Dictionary in signals:
		if _is_public(sent.name):
			names["%s.%s signal" % [type, sent.name]] = {"gives": sent.args.map(_type_of)}


## Returns the property's facts, for the caller to add to.
static func _add_property(names: Dictionary, type: String, property: Dictionary) -> Dictionary:
	var facts := {"type": _type_of(property)}
	var headings := PROPERTY_USAGE_CATEGORY | PROPERTY_USAGE_GROUP | PROPERTY_USAGE_SUBGROUP
	if _is_public(property.name) and not property.usage & headings:
		names["%s.%s" % [type, property.name]] = facts
	return facts


static func _is_public(title: String) -> bool:
	return not title.begins_with("_") and not title.begins_with("@")


static func _type_of(value: Dictionary) -> String:
	if value.type == TYPE_OBJECT:
		return value.class_name
	if value.type == TYPE_NIL:
		return "Variant" if value.usage & PROPERTY_USAGE_NIL_IS_VARIANT else "void"
	if value.type == TYPE_ARRAY and value.hint_string:
		return "Array[%s]" % value.hint_string.split(":")[-1]
	return type_string(value.type)
