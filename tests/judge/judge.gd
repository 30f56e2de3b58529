extends RefCounted
## Judges a built level by walking and jumping a capsule through the physics server:
##
##     var faults: Array = await Judge.new().faults(generator)
##
## It asks the level only for its mission, where its start, doors and spawns are, which rooms the
## doors join, and for a box around each room. Where one can walk is never taken from the generator.
## A lock or a door is shut by its own scene's collision, and a door with a direction is passed only
## that way. The capsule takes each room's links. This folder may be copied into any project.
##
## Limits: the capsule jumps in eight directions, and does not turn in the air. A hole in a floor is
## sure to be found only if it is a `stride` wider than the capsule.
## A gate that has no spawn in a doorway is not judged.

const Capsule := preload("capsule.gd")
const Doors := preload("doors.gd")
const Flood := preload("flood.gd")
const Guards := preload("guards.gd")
const Plays := preload("plays.gd")
const WaysBack := preload("ways_back.gd")
## The layer that a lock is on while it is the one that is shut.
const SHUT := 1 << 31

## Metres between the places that are tried. It must be less than the capsule's width.
var stride := 0.5
## How far the size of a door may be off, as a share of the capsule's width and height.
var door_slack := 0.5
## The collision layers that stop the capsule.
var mask := 1
## The ids of the rooms that some lock guarded in the last level.
var guarded := {}

var _body: Dictionary
var _level: GeneratedLevel
var _capsule: Capsule
var _flood: Flood
## From each body that is taken out of the capsule's way to its own layers.
var _layers := {}


## `body` may hold `radius`, `height`, `max_climb`, `max_slope`, `jump_height` and `jump_distance`.
## The rest is the builder's agent.
func _init(body := {}) -> void:
	_body = body


## What is wrong with the generator's level. Each line starts with its kind: "outside",
## "unreached", "bypass", "trapped", "spawn", "door" or "floor". The level is left as it was.
func faults(generator: UndercroftGenerator) -> Array:
	# GridMaps and CSG make their collision a frame after they enter the tree.
	for _frame in 2:
		await generator.get_tree().physics_frame
	_level = generator.level
	if not _level:
		return ["unreached: there is no level. %s" % generator.last_error]
	guarded = {}
	_layers = {}
	var things := Array(_level.get_spawns()) + Array(_level.get_doors())
	for node: Node in things.map(func(it): return it.instance) + [generator.player]:
		for solid: Node in _solids_of(node):
			_layers.get_or_add(solid, solid.collision_layer)
			solid.collision_layer = 0
	var boxes := _level.get_rooms().map(func(room): return room.bounds)
	var limits: AABB = boxes.reduce(func(all, box): return all.merge(box)).grow(4)
	_capsule = _make_capsule(generator)
	_capsule.abyss = limits.position.y
	_flood = Flood.new(_capsule, _level.get_start_position(), stride, limits)
	_add_ways()
	_flood.fill()
	var unreached := _unreached([], "")
	var found := _ways_out(boxes) + unreached + _misplaced_spawns(unreached.is_empty())
	found += _traps() + _pits(unreached.is_empty()) + _climbed_drops() + _door_sizes()
	if not found:
		found += _false_floor()
	for lock: Dictionary in _locks():
		found += _judge_lock(lock, unreached.is_empty())
	for solid: Node in _layers:
		solid.collision_layer = _layers[solid]
	return found


func _make_capsule(generator: UndercroftGenerator) -> Capsule:
	var body := {"radius": 0.4, "height": 1.5, "max_climb": 0.3, "max_slope": 45.0}
	body.merge({"jump_height": 0.0, "jump_distance": 0.0})
	for builder in generator.find_children("*", "SpaceBuilder", false, false):
		for measure: String in body:
			if "agent_" + measure in builder:
				body[measure] = builder.get("agent_" + measure)
	body.merge(_body, true)
	var capsule := Capsule.new(generator.get_world_3d(), body.radius, body.height, body.max_climb)
	capsule.max_slope = deg_to_rad(body.max_slope + 1)
	capsule.jump_height = body.jump_height
	capsule.jump_distance = body.jump_distance
	capsule.mask = mask & ~SHUT
	return capsule


func _add_ways() -> void:
	for door in _level.get_doors():
		if door.kind in Guards.DIRECTED:
			var reach := Vector3(door.size.x / 2 + stride, 1, 2 * stride)
			var box := AABB(-reach, 2 * reach + Vector3.UP * _capsule.jump_height)
			_flood.one_way[door.transform] = door.transform * box
	for room in _level.get_rooms().filter(func(it): return it.instance != null):
		for link: NavigationLink3D in room.instance.find_children("*", "NavigationLink3D", true, false):
			var ends := [link.get_global_start_position(), link.get_global_end_position()]
			if link.enabled:
				_flood.links.append(ends)
			if link.enabled and link.bidirectional:
				_flood.links.append([ends[1], ends[0]])


## The floods show that the doors are the only ways, so the orders of play need only the doors.
func _traps() -> Array:
	var has_choices := _level.get_doors().any(func(door): return door.kind != "two_way")
	var room := Plays.new(_level).trap() if has_choices and _level.get_goal_room() else -1
	return ["trapped: a player in %s may have no way to the goal" % _name(room)] if room >= 0 else []


## With every door open, the capsule must get from each place to the way to the goal.
func _pits(is_all_reached: bool) -> Array:
	var goal := _level.get_start_position()
	for door in _level.get_doors() if _level.get_goal_room() else []:
		var side: int = door.rooms.find(_level.get_goal_room().id)
		goal = _inside(door, side) if side >= 0 else goal
	var pit := WaysBack.trap(_flood, goal) if is_all_reached and not _flood.falls else Vector3.INF
	return ["trapped: the capsule cannot get back %s" % _describe(pit)] if pit.is_finite() else []


## A one-way link that no walk leads back up must be too high for a jump too.
func _climbed_drops() -> Array:
	for link in _flood.links if _capsule.jump_height > 0 else []:
		if [link[1], link[0]] in _flood.links:
			continue
		var foot := Vector3(link[1].x, _capsule.ground(link[1]), link[1].z)
		for room in _level.get_rooms():
			var box := room.bounds.grow(0.1)
			if box.has_point(foot) and WaysBack.is_jumped_up(_flood, foot, link[0], box):
				return ["bypass: the capsule jumps back up the drop %s" % _describe(link[0], room.id)]
	return []


func _door_sizes() -> Array:
	for door in _level.get_doors():
		var size := Vector2(door.size.x, door.size.y)
		var fault := Doors.fault(_capsule, door.transform, size, door_slack)
		if fault:
			return ["door: door %d %s %s" % [door.id, fault, _describe(door.position)]]
	return []


## Each walkable cell must have a floor, and a place that the capsule gets to.
func _false_floor() -> Array:
	var reach := _capsule.radius + 1.5 * stride
	for room in _level.get_rooms():
		for cell in room.get_walkable_cells():
			var feet := _level.cell_to_world(cell)
			var fault := ""
			if absf(_capsule.ground(feet) - feet.y) > _capsule.climb + 0.01:
				fault = "has no floor"
			elif not _flood.comes_to(feet, reach):
				fault = "cannot be walked to"
			if fault:
				return ["floor: walkable cell %s %s %s" % [cell, fault, _describe(feet, room.id)]]
	return []


func _ways_out(boxes: Array) -> Array:
	if _flood.falls:
		return ["outside: the capsule falls out of the level %s" % _describe(_flood.falls[0])]
	var last: AABB = boxes[0]
	for place in _flood.places:
		if not last.has_point(place):
			var holding := boxes.filter(func(box): return box.grow(stride).has_point(place))
			if not holding:
				return ["outside: the capsule stands in no room %s" % _describe(place)]
			last = holding[0].grow(stride)
	return []


## The capsule must get to both sides of every door that the doors `shut` do not cut off.
func _unreached(shut: Array, circumstance: String) -> Array:
	var rooms := Guards.rooms_without(_level, shut)
	var doors := _level.get_doors().filter(func(door): return door.id not in shut)
	for room: int in rooms:
		for door: GeneratedDoor in doors:
			var side := door.rooms.find(room)
			if side < 0 or _flood.comes_to(_inside(door, side), stride):
				continue
			var other := door.rooms[1 - side]
			var earlier := _level.get_room(rooms[mini(rooms.find(room), rooms.find(other))])
			if other not in rooms:
				earlier = _level.get_room(room)
			var stop := _nearest(_inside(door, side), earlier.bounds.grow(stride))
			var words := [_name(room), _name(other), door.position, circumstance, _describe(stop)]
			return ["unreached: %s, at its door to %s at %s%s. The capsule stops %s" % words]
	return []


func _misplaced_spawns(is_all_reached: bool) -> Array:
	var found := []
	for spawn in _level.get_spawns():
		var feet := spawn.transform.origin
		var fault := ""
		if absf(_capsule.ground(feet) - feet.y) > 0.1:
			fault = "is not on a floor"
		elif spawn.door >= 0:
			continue
		elif not _capsule.has_room(feet):
			fault = "touches a solid"
		# No overlap shows that a spawn is inside a trimesh, or on top of something.
		elif is_all_reached and not _flood.comes_to(feet, stride * 1.5):
			fault = "cannot be walked to"
		if fault:
			found.append("spawn: the %s %s %s" % [spawn.kind, fault, _describe(feet, spawn.room)])
	return found


## For each mission node that shuts doors: its `node`, those `doors`, the `scenes` that stand in
## them and its `title`.
func _locks() -> Array:
	var found := {}
	var add := func(node: int, door: int, scene: Node, kind: String, room: int):
		var title := "the %s in %s" % [kind, _name(room)]
		var lock = found.get_or_add(node, {"node": node, "doors": [], "scenes": [], "title": title})
		lock.doors.append(door)
		lock.scenes.append(scene)
	for spawn in _level.get_spawns():
		if spawn.door >= 0:
			add.call(spawn.mission_node, spawn.door, spawn.instance, spawn.kind, spawn.room)
	for door in _level.get_doors():
		if door.kind != "two_way" and door.instance:
			add.call(door.mission_node, door.id, door.instance, door.kind + " door", door.rooms[0])
	return found.values()


## With only this lock shut, the capsule must get to just the rooms that it does not guard.
func _judge_lock(lock: Dictionary, is_all_reached: bool) -> Array:
	var solids := []
	for scene: Node in lock.scenes:
		var own := _solids_of(scene).filter(func(solid): return solid is not Area3D)
		solids += own.filter(func(solid): return _layers[solid] & mask)
	for solid: Node in solids:
		solid.collision_layer = SHUT
	_flood.fill(SHUT)
	for solid: Node in solids:
		solid.collision_layer = 0
	var shut: Array = lock.doors
	var title: String = lock.title
	var behind := Guards.rooms_behind(_level, lock.node)
	var free := Guards.rooms_without(_level, shut).filter(func(room): return room not in behind)
	var found := _bypass(free, title if solids else title + ", which has no collision,")
	if not found and is_all_reached:
		return _unreached(shut, ", while %s is shut" % title)
	return found


## Tells of the shortest walk into any room but those that are `free`.
func _bypass(free: Array, title: String) -> Array:
	var route := []
	var entered := -1
	for door in _level.get_doors():
		for side in 2:
			if door.rooms[side] not in free:
				guarded[door.rooms[side]] = true
				var walk := _flood.route_to(_inside(door, side), stride)
				if walk and (not route or walk.size() < route.size()):
					route = walk
					entered = door.rooms[side]
	if not route:
		return []
	var boxes := free.map(func(room): return _level.get_room(room).bounds)
	var last := route.size() - 1
	while last > 0 and not boxes.any(func(box): return box.has_point(route[last] + Vector3.UP / 4)):
		last -= 1
	var words := [title, _name(entered), _describe(route[last])]
	return ["bypass: %s does not keep the capsule out of %s. It gets through %s" % words]


## Where the capsule stands when it is wholly on one side of a door.
func _inside(door: GeneratedDoor, side: int) -> Vector3:
	var ends := door.cells.map(_level.cell_to_world)
	var inward: Vector3 = ((ends[side] - ends[1 - side]) * Vector3(1, 0, 1)).normalized()
	return door.position + inward * (_capsule.radius + stride)


func _nearest(point: Vector3, within: AABB) -> Vector3:
	var best := _flood.places[0]
	for place in _flood.places:
		if within.has_point(place) and place.distance_to(point) < best.distance_to(point):
			best = place
	return best


func _solids_of(root: Node) -> Array:
	if not is_instance_valid(root):
		return []
	var nodes := [root] + root.find_children("*", "", true, false)
	return nodes.filter(func(node): return "collision_layer" in node)


func _name(room: int) -> String:
	return "room %d (%s)" % [room, _level.get_room(room).scene.get_file()]


## A place in the world, and in the scene of room `id`, or else of the nearest room.
func _describe(place: Vector3, id := -1) -> String:
	var gap := func(it): return place.distance_to(place.clamp(it.bounds.position, it.bounds.end))
	var nearer := func(a, b): return b if gap.call(b) < gap.call(a) else a
	var room: GeneratedRoom = _level.get_room(id) if id >= 0 else _level.get_rooms().reduce(nearer)
	var local := room.transform.affine_inverse() * place
	return "at %.2v, which is %.2v of %s" % [place, local, _name(room.id)]
