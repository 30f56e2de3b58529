extends RefCounted
## Streamed generators for tests and benchmarks.

const Rig := preload("../space/rig.gd")


## A generator with a RoomStreamer, whose player is a plain node beside it, under `parent`.
static func generator(
	parent: Node, grammar: Variant, kit: Variant = Rig.STARTER
) -> UndercroftGenerator:
	var made := Rig.generator(grammar, kit)
	made.add_child(RoomStreamer.new(), true)
	parent.add_child(made)
	made.player = Node3D.new()
	made.add_child(made.player)
	return made


static func loaded(level: GeneratedLevel) -> Array:
	return level.get_rooms().filter(func(it): return it.is_loaded).map(func(it): return it.id)


## A place on a room's floor, as far from its doors as there is.
static func middle(level: GeneratedLevel, room: GeneratedRoom) -> Vector3:
	var places := Array(room.get_walkable_cells()).map(level.cell_to_world)
	var centre := room.bounds.get_center()
	places.sort_custom(func(a, b): return a.distance_to(centre) < b.distance_to(centre))
	return places[0]


## Puts a camera at eye height on a random cell of a random room, looking a random way.
static func place_camera(camera: Camera3D, level: GeneratedLevel, random: RandomNumberGenerator):
	var room := level.get_room(random.randi() % level.get_rooms().size())
	var cells := room.get_walkable_cells()
	var aside := Vector3(random.randf_range(-0.7, 0.7), 1.6, random.randf_range(-0.7, 0.7))
	camera.global_position = level.cell_to_world(cells[random.randi() % cells.size()]) + aside
	camera.rotation = Vector3(random.randf_range(-0.4, 0.4), random.randf() * TAU, 0)


## Waits until no room has come or gone for some frames, and every room has been studied.
static func settle(generator: UndercroftGenerator, frames := 5) -> void:
	var streamer: RoomStreamer = generator.get_node("RoomStreamer")
	var quiet := 0
	while quiet < frames:
		await generator.get_tree().process_frame
		quiet = 0 if streamer._is_busy() else quiet + 1
