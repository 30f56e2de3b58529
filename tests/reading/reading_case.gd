extends "../judge/judge_case.gd"
## The base of the tests that compare what is read with what Godot has.

const Box := preload("../art/box.gd")
const Workshop := preload("../space/workshop.gd")
const ROW := "1:entrance => 2:normal => 3:normal => 4:goal"


func add(parent: Node, node: Node, title: String, properties := {}) -> Variant:
	node.name = title
	for property: String in properties:
		node.set(property, properties[property])
	parent.add_child(node, true)
	return node


## Adds a StaticBody3D of one shape, or of a box of that size.
func body(parent: Node, shape: Variant, at: Vector3, properties := {}) -> StaticBody3D:
	if shape is Vector3:
		var size: Vector3 = shape
		shape = BoxShape3D.new()
		shape.size = size
	var made: StaticBody3D = add(parent, StaticBody3D.new(), "Body", properties)
	made.position = at
	add(made, CollisionShape3D.new(), "Shape", {"shape": shape})
	return made


func level_of(room: RoomVolume, settings := {}) -> GeneratedLevel:
	var generator := generator_of([Rig.pack(room)], ROW)
	for setting: String in settings:
		generator.get_node("SpaceBuilder").set(setting, settings[setting])
	var level := generator.generate(1)
	check(level != null, generator.last_error)
	return level


func settle() -> void:
	for frame in 3:
		await get_tree().physics_frame


## Whether real physics has nothing within `radius` of someone who stands at `feet`.
func is_free(feet: Vector3, radius := 0.1) -> bool:
	var query := PhysicsShapeQueryParameters3D.new()
	query.shape = CylinderShape3D.new()
	query.shape.radius = radius
	query.shape.height = 1.0
	query.transform.origin = feet + Vector3.UP * 0.9
	return get_viewport().world_3d.direct_space_state.intersect_shape(query, 1).is_empty()


## Checks that one of the room's messages holds all of `words`.
func says(room: RoomVolume, words: Array) -> void:
	var messages := Array(room._inspect().messages)
	var has_all := func(message): return words.all(func(word): return word in message)
	check(messages.any(has_all), "%s should be in %s" % [words, messages])


func compile(source: String) -> GDScript:
	var script := GDScript.new()
	script.source_code = source
	script.reload()
	return script


func animate(room: Node, track: NodePath, from: Variant, to: Variant) -> void:
	var animation := Animation.new()
	animation.track_set_path(animation.add_track(Animation.TYPE_VALUE), track)
	animation.track_insert_key(0, 0, from)
	animation.track_insert_key(0, 1, to)
	var animations := AnimationLibrary.new()
	animations.add_animation("go", animation)
	add(room, AnimationPlayer.new(), "Player").add_animation_library("", animations)
