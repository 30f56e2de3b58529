extends RefCounted
## Plays a level as a player would, so that it may be streamed:
##
##     var faults: Array = await Playthrough.new().faults(generator)
##
## The capsule walks from room to room in real physics, and the generator's player follows it. It
## takes the keys that it finds, tries each lock before it opens it, and saves and loads half way.

const Capsule := preload("capsule.gd")
const Flood := preload("flood.gd")
const STRIDE := 0.5
## The player moves this many strides in each physics frame.
const PACE := 4

## How many shut locks it has tried.
var tried := 0

var _generator: UndercroftGenerator
var _capsule: Capsule
var _feet: Vector3
var _held := []


func faults(generator: UndercroftGenerator) -> Array:
	_generator = generator
	var builder: SpaceBuilder = generator.get_node("SpaceBuilder")
	var world := generator.get_world_3d()
	_capsule = Capsule.new(world, builder.agent_radius, builder.agent_height, builder.agent_max_climb)
	_held = []
	await _stand(generator.level.get_start_position(), 3)
	var route := generator.level.get_solution_route()
	for step in route.size():
		if step == route.size() >> 1:
			if not generator.load_level(generator.level.to_json()):
				return ["save: " + generator.last_error]
			await _stand(_feet, 3)
		var room := generator.level.get_room(route[step])
		var fault := await _visit(room)
		if not fault and step + 1 < route.size():
			fault = await _go(room, generator.level.get_room(route[step + 1]))
		if fault:
			return ["step %d of %d, in %s: %s" % [step, route.size(), room, fault]]
	return []


func _stand(feet: Vector3, frames := 1) -> void:
	_feet = feet
	_generator.player.global_position = feet
	for _frame in frames:
		await _generator.get_tree().physics_frame


func _visit(room: GeneratedRoom) -> String:
	var level := _generator.level
	var scenes: Dictionary = _generator.get_node("RoomEvolver").spawn_scenes
	for spawn in level.get_spawns():
		var door := level.get_doors()[spawn.door] if spawn.door >= 0 else null
		if spawn.kind not in scenes or not (room.id in door.rooms if door else spawn.room == room.id):
			continue
		if spawn.consumed == (spawn.instance != null):
			return "%s is %s" % [spawn.id, "back" if spawn.consumed else "missing"]
		if spawn.kind == "key" and not spawn.consumed:
			_held.append(spawn.mission_node)
			await _consume(spawn)
	return ""


func _consume(spawn: RoomSpawn) -> void:
	spawn.consumed = true
	if spawn.instance:
		spawn.instance.queue_free()
	await _stand(_feet, 2)


func _go(room: GeneratedRoom, next: GeneratedRoom) -> String:
	var level := _generator.level
	var doors := level.get_doors().filter(_leads.bind(room.id, next.id))
	doors.sort_custom(func(a, b): return not a.has_lock and b.has_lock)
	var door: GeneratedDoor = doors[0]
	var way: Vector3 = door.transform.basis.z * (-1 if door.rooms[0] == room.id else 1)
	var near := AABB(door.position, Vector3.ZERO).grow(2.5)
	if not await _walk(door.position - way * 1.5, room.bounds.grow(STRIDE), room):
		return "the capsule cannot get to %s" % door
	await _stand(_feet, 2)
	if door.instance and door.instance.has_method("set_open"):
		door.instance.set_open(true)
		await _stand(_feet, 2)
	for lock in level.get_spawns().filter(func(it): return it.door == door.id and not it.consumed):
		if lock.instance:
			tried += 1
			if _flood(near, room).comes_to(door.position + way, STRIDE):
				return "the capsule passes the shut %s" % lock.id
		if Array(lock.keys).filter(_held.has).size() < lock.keys_needed:
			return "the keys to %s are not held" % lock.id
		await _consume(lock)
	for spawn in level.get_spawns("breakable_wall"):
		if not spawn.consumed and near.has_point(spawn.transform.origin):
			await _consume(spawn)
	var is_through := await _walk(door.position + way, near, room)
	return "" if is_through else "the capsule cannot pass %s" % door


func _leads(door: GeneratedDoor, from: int, to: int) -> bool:
	var is_wrong_way := door.kind == "one_way" and door.rooms[0] != from
	return from in door.rooms and to in door.rooms and not is_wrong_way


func _flood(within: AABB, room: GeneratedRoom) -> Flood:
	_capsule.abyss = within.position.y - 4
	var flood := Flood.new(_capsule, _feet, STRIDE, within)
	if room.instance:
		for link in room.instance.find_children("*", "NavigationLink3D", true, false):
			var ends := [link.get_global_start_position(), link.get_global_end_position()]
			flood.links.append(ends)
			if link.bidirectional:
				flood.links.append([ends[1], ends[0]])
	flood.fill()
	return flood


## Fails if there is no way, or if the floor goes from under the player on it.
func _walk(target: Vector3, within: AABB, room: GeneratedRoom) -> bool:
	var route := _flood(within, room).route_to(target, 1.5 * STRIDE)
	for index in route.size():
		if index % PACE == 0 or index == route.size() - 1:
			await _stand(route[index])
			if _capsule.ground(_feet) == -INF:
				return false
	return not route.is_empty()
