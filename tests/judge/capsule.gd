extends RefCounted
## A capsule that walks, climbs, jumps and falls in real physics. A place is where its feet are.
##
## It tests for overlap at short intervals and never casts a shape, because a cast ignores the whole
## of any shape that it starts in, and a room may be one shape.

## What `walk` gives if the way is barred.
const BARRED := Vector3.INF
## The gap that is left under the feet on level ground.
const SKIN := 0.04
## The most that the feet move between two tests on uneven ground.
const SHORT_STEP := 0.125
const MOST_SLIDES := 24
## The way between two tests in the air. It is less than a railing is thick.
const AIR_STEP := 0.2

var radius: float
var height: float
var climb: float
var max_slope := deg_to_rad(46)
## How high its feet rise in a jump, and how far that carries it on level ground.
var jump_height := 0.0
var jump_distance := 0.0
## The collision layers that stop it.
var mask := 1:
	set(layers):
		mask = layers
		for query in [_whole, _torso, _ray]:
			query.collision_mask = layers
## A fall to this height never ends, and `walk` gives a place that low.
var abyss := -100.0

var _space: PhysicsDirectSpaceState3D
var _whole := PhysicsShapeQueryParameters3D.new()
## The part above the knees, which clears a flight of the highest steps while the feet are on one.
var _torso := PhysicsShapeQueryParameters3D.new()
var _knee: float
var _ray := PhysicsRayQueryParameters3D.new()


func _init(world: World3D, its_radius: float, its_height: float, its_climb: float) -> void:
	_space = world.direct_space_state
	radius = its_radius
	height = its_height
	climb = its_climb
	mask = 1
	_knee = minf(climb + radius / 2, height - 2 * radius)
	_whole.shape = _shape(height - SKIN)
	_torso.shape = _shape(height - _knee)


## Where it ends up if it walks from `feet` until it is over `target`, and then falls.
func walk(feet: Vector3, target: Vector3) -> Vector3:
	target.y = feet.y
	if _is_wall_ahead(feet, target):
		return BARRED
	# An overlap does not show that it is inside a trimesh.
	var shin := Vector3(0, climb + 0.01, 0)
	if fits(target) and fits((feet + target) / 2) and not _cast(feet + shin, target + shin):
		var under := _cast(target + Vector3.UP * SKIN, target + Vector3.DOWN * SKIN)
		if under:
			return under.position
	var count := ceili(feet.distance_to(target) / SHORT_STEP)
	var step := (target - feet) / count
	for _index in count:
		feet = _shuffle(feet, feet + step)
		if feet == BARRED or feet.y <= abyss:
			return feet
	return _settle(feet)


## How far it must step aside from `feet` to clear the edge that bars its way to `target`, as a
## sliding body would. It is zero if a wall bars the way.
func sidestep(feet: Vector3, target: Vector3) -> Vector3:
	target.y = feet.y
	if _is_wall_ahead(feet, target):
		return Vector3.ZERO
	var across := feet.direction_to(target).cross(Vector3.UP)
	for share: float in [0.25, 0.5, 0.75, 1.0]:
		var at := feet.lerp(target, share)
		if not _torso_fits(at):
			var contact := _space.get_rest_info(_torso)
			var offset: float = (contact.get("point", at) - at).dot(across)
			if absf(offset) > 0.01:
				return -across * signf(offset) * (radius - absf(offset) + 0.02)
			break
	return Vector3.ZERO


## How far it can jump straight up from `feet`.
func rise(feet: Vector3) -> float:
	var risen := minf(_knee, jump_height)
	while fits(feet + Vector3.UP * risen):
		if risen == jump_height:
			return risen
		risen = minf(risen + AIR_STEP, jump_height)
	return risen - AIR_STEP if risen > _knee else 0.0


## The places in the air that a jump along `way` can pass. It rises by `risen` first, and then keeps
## as high as some jump is at that distance.
func leap(feet: Vector3, way: Vector3, risen: float) -> Array[Vector3]:
	var path: Array[Vector3] = []
	var at := feet + Vector3.UP * risen
	var half := maxf(jump_distance / 2, radius)
	var gone := 0.0
	while at.y > abyss:
		# The steeper the fall, the shorter the step.
		var past := maxf(gone / half - 1, 0)
		gone += AIR_STEP / maxf(1, 2 * jump_height * past / half)
		past = maxf(gone / half - 1, 0)
		at = feet + way * gone + Vector3.UP * minf(risen, jump_height * (1 - past * past))
		if not fits(at):
			break
		path.append(at)
	return path


## The floor under a place in the air. It is as low as `abyss` if there is none.
func floor_under(air: Vector3) -> Vector3:
	return Vector3(air.x, maxf(ground(air - Vector3.UP * (climb - SKIN)), abyss), air.z)


## Where it comes to rest if it falls from `air` toward the floor `under` it, or `BARRED`.
func land(air: Vector3, under: Vector3) -> Vector3:
	var feet := _fall(air, under.y)
	return feet if feet.y <= abyss else _settle(feet)


## The distance along `way` to the first solid, or INF.
func room(from: Vector3, way: Vector3) -> float:
	var hit := _cast(from, from + way)
	return from.distance_to(hit.position) if hit else INF


## Whether all of it is clear of solids.
func fits(feet: Vector3) -> bool:
	_whole.transform = Transform3D(Basis(), feet + Vector3(0, (height + SKIN) / 2, 0))
	return _space.intersect_shape(_whole, 1).is_empty()


## Whether it is clear of solids at `feet`, but for the steps or the slope that it stands on.
func has_room(feet: Vector3) -> bool:
	var top := feet + Vector3(0.003, height, 0.002)
	for turn in 8:
		var shin := feet + Vector3.FORWARD.rotated(Vector3.UP, turn * PI / 4) * radius / 2
		if _cast(top, shin + Vector3.UP * (climb + 0.01)):
			return false
	return _torso_fits(feet)


## The height of the first surface from a step above `feet` down, or -INF.
func ground(feet: Vector3) -> float:
	var hit := _ground(feet)
	return hit.position.y if hit else -INF


## Whether anything on `layers` reaches into `box`.
func finds(layers: int, box: AABB) -> bool:
	var query := PhysicsShapeQueryParameters3D.new()
	query.shape = BoxShape3D.new()
	query.shape.size = box.size
	query.transform.origin = box.get_center()
	query.collision_mask = layers
	return not _space.intersect_shape(query, 1).is_empty()


func _is_wall_ahead(feet: Vector3, target: Vector3) -> bool:
	var chest := Vector3(0, height - radius, 0)
	var hit := _cast(feet + chest, target + chest + feet.direction_to(target) * radius)
	return hit and absf(hit.normal.y) < 0.1 and hit.normal.dot(target.direction_to(feet)) > 0.99


func _shuffle(feet: Vector3, next: Vector3) -> Vector3:
	var shin := Vector3(0, climb + 0.01, 0)
	if _cast(feet + shin, next + shin):
		return BARRED
	var under := _ground(next)
	var floor_height: float = under.position.y if under else abyss
	if floor_height > feet.y + 0.01 and under.normal.angle_to(Vector3.UP) > max_slope:
		return BARRED
	var landing := Vector3(next.x, floor_height, next.z)
	if floor_height >= feet.y - climb and (_torso_fits(landing) or _is_pushed_on(next - feet)):
		return landing
	if floor_height > feet.y or not _torso_fits(next):
		return BARRED
	return _fall(next, floor_height)


## It slides off what is too steep to stand on, and off an edge that it leans on. If it is wedged
## between such things, it has no place to stand.
func _settle(feet: Vector3) -> Vector3:
	for _slide in MOST_SLIDES:
		var contact := _support(feet)
		if not contact:
			return feet
		if contact.normal.angle_to(Vector3.UP) <= max_slope:
			return Vector3(feet.x, minf(feet.y, contact.point.y), feet.z)
		var away := Vector3(contact.normal.x, 0, contact.normal.z).normalized()
		feet = _shuffle(feet, feet + away * SHORT_STEP)
		if feet == BARRED or feet.y <= abyss:
			return feet
	return BARRED


## The `point` and the `normal` of what holds it up.
func _support(feet: Vector3) -> Dictionary:
	var under := _ground(feet)
	if under and under.position.y >= feet.y - 0.01:
		return {"point": feet, "normal": under.normal}
	var lower := feet
	while _torso_fits(lower) and lower.y > feet.y - 2 * height:
		lower.y -= SKIN
	return _space.get_rest_info(_torso)


## Whether what the torso last met pushes it along `step`. A one-sided wall does so to a body that
## has walked into it from behind.
func _is_pushed_on(step: Vector3) -> bool:
	return _space.get_rest_info(_torso).get("normal", Vector3.ZERO).dot(step.normalized()) > 0.95


## An edge that catches it just under its feet holds it where it was, so it walks over a crack.
func _fall(from: Vector3, floor_height: float) -> Vector3:
	var feet := from
	while feet.y > floor_height:
		var lower := Vector3(feet.x, maxf(feet.y - radius / 2, floor_height), feet.z)
		if lower.y <= floor_height + 0.001:
			return lower if _torso_fits(lower) else _caught(from, feet)
		if not _torso_fits(lower):
			return _caught(from, feet)
		feet = lower
	return feet


func _caught(from: Vector3, lowest: Vector3) -> Vector3:
	return Vector3(from.x, minf(from.y, lowest.y + _knee + radius), from.z)


## Two rays, since one that runs along a seam between triangles may miss both.
func _ground(feet: Vector3) -> Dictionary:
	var best := {}
	for shift: Vector3 in [Vector3(0.003, 0, 0.002), Vector3(-0.002, 0, -0.003)]:
		var top := feet + shift + Vector3(0, climb + 0.01, 0)
		var hit := _cast(top, Vector3(top.x, abyss, top.z))
		if hit and hit.position.y >= feet.y - climb:
			return hit
		if hit and (not best or hit.position.y > best.position.y):
			best = hit
	return best


func _torso_fits(feet: Vector3) -> bool:
	_torso.transform = Transform3D(Basis(), feet + Vector3(0, (height + _knee) / 2, 0))
	return _space.intersect_shape(_torso, 1).is_empty()


func _cast(from: Vector3, to: Vector3) -> Dictionary:
	_ray.from = from
	_ray.to = to
	return _space.intersect_ray(_ray)


func _shape(tall: float) -> CapsuleShape3D:
	var shape := CapsuleShape3D.new()
	shape.radius = radius
	shape.height = tall
	return shape
