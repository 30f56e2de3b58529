extends SceneTree
## Assigns a value of every type to every property of the addon's classes, and passes one for every
## argument of their methods. See `values_test.gd`.

const Mission := preload("../judge/mission.gd")
const Rig := preload("../space/rig.gd")
## These take as long as their argument asks.
const COUNTS := ["LevelSurvey.run"]

var _generator: UndercroftGenerator


func _initialize() -> void:
	await process_frame
	for type in ClassDB.get_class_list():
		if ClassDB.class_get_api_type(type) != ClassDB.API_EXTENSION or "Editor" in type:
			continue
		for property in ClassDB.class_get_property_list(type, true):
			if property.type != TYPE_NIL:
				_try_property(type, property)
		for method in ClassDB.class_get_method_list(type, true):
			if not method.flags & METHOD_FLAG_VIRTUAL:
				_try_method(type, method)
		await process_frame
	printerr("all tried")
	quit()


func _values() -> Array:
	var values := range(TYPE_MAX).map(func(type): return type_convert(null, type))
	var typed: Dictionary[String, int] = {"enemy": 1}
	var of_objects: Dictionary[StringName, PackedScene] = {&"enemy": PackedScene.new()}
	var by_number: Dictionary[int, Variant] = {1: typed}
	var numbers: Array[int] = [1]
	var nested: Array[Dictionary] = [typed]
	var resources: Array[Resource] = [Resource.new(), null]
	var scenes: Array[PackedScene] = [PackedScene.new(), null]
	var freed := Node.new()
	values += [freed, typed, of_objects, by_number, numbers, nested, resources, scenes]
	freed.free()
	values += [{"enemy": typed}, [typed], {null: null}, "鍵\n", Resource.new(), JSON.new(), root]
	values += [-1, 1, 1 << 40, -(1 << 63), (1 << 63) - 1, NAN, INF, -1e30, true]
	values += [Vector3.INF, Vector3(NAN, 0, 1e30), Vector3i.MAX, Vector3i.MIN, Vector2i.MAX]
	return values + [Vector2i.MIN, AABB(Vector3.INF, -Vector3.ONE), PackedStringArray([""])]


## A working object of that class, as a game would have one.
func _object(type: String) -> Object:
	if not is_instance_valid(_generator):
		_generator = Rig.generator(Mission.grammar(Mission.LOCKED), Rig.BLOCK)
		_generator.add_child(RoomStreamer.new(), true)
		root.add_child(_generator)
	var level := _generator.level if _generator.level else _generator.generate(1)
	var all := [_generator, level, level.mission, level.get_room(1), level.get_doors()[0]]
	for object: Object in all + level.get_spawns() + _generator.get_children():
		if object.get_class() == type:
			return object
	if type == "SideLevel":
		return _object("ChunkExtender").generate(1)
	var made: Object = ClassDB.instantiate(type) if ClassDB.can_instantiate(type) else null
	if made is Node:
		made.set("generate_on_ready", false)
		_generator.add_child(made)
	return made


func _try_property(type: String, property: Dictionary) -> void:
	printerr("trying %s.%s" % [type, property.name])
	var object := _object(type)
	if not object:
		return
	var before: Variant = object.get(property.name)
	for value: Variant in _values():
		object.callv("set", [property.name, value])
		# A value that was taken must also be safe to use.
		if not is_same(object.get(property.name), before):
			if object.has_method("generate"):
				object.generate(1)
			elif object is Node and object.get_parent() == _generator:
				_generator.generate(1)
			object.set(property.name, before)


func _try_method(type: String, method: Dictionary) -> void:
	var title := "%s.%s" % [type, method.name]
	printerr("trying " + title)
	var plain: Array = method.args.map(func(it): return type_convert(null, it.type))
	for index in plain.size():
		for value: Variant in _values():
			var object := _object(type)
			if object and not (title in COUNTS and typeof(value) in [TYPE_INT, TYPE_FLOAT]):
				var arguments := plain.duplicate()
				arguments[index] = value
				object.callv(method.name, arguments)
