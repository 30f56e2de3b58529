extends RefCounted
## Every place that a capsule can get to from a start, about one to each square of a grid.

const Capsule := preload("capsule.gd")
const WAYS: Array[Vector3i] = [Vector3i.FORWARD, Vector3i.LEFT, Vector3i.BACK, Vector3i.RIGHT]
## The side of the cubes in which it looks for what has been shut, in metres.
const BLOCK := 2.0
## How near the capsule must come to the end of a link to use it, in metres.
const LINK_REACH := 1.25

## The flood does not go on from a place outside this box, where there may be no end of ground.
var limits: AABB
## The places of the last `fill`.
var places: Array[Vector3] = []
## The places from which it walked off into nothing.
var falls: Array[Vector3] = []
## Pairs of points: a ladder, a lift or a jump takes the capsule from the first to the second.
var links: Array[Array] = []
## From the transform of each door that is passed only along its -Z to a box around it.
var one_way: Dictionary[Transform3D, AABB] = {}

var _capsule: Capsule
var _start: Vector3
var _stride: float
## From a square, with its height in metres, to the index of the place in it.
var _squares := {}
## For each place, the index of the one that it was reached from.
var _sources := PackedInt32Array()
## For each way, from a place to where that way leads if nothing is shut. Later floods reuse it.
var _moves := [{}, {}, {}, {}]


func _init(capsule: Capsule, start: Vector3, stride: float, box: AABB) -> void:
	limits = box
	_capsule = capsule
	_start = start
	_stride = stride


## Floods afresh. What is on the collision layers `shut` stops the capsule too, in this flood alone.
func fill(shut := 0) -> void:
	places = [_start]
	falls = []
	_squares = {Vector3i.ZERO: 0}
	_sources = [-1]
	_capsule.mask |= shut
	var blocks := {}
	var index := 0
	while index < places.size():
		if limits.has_point(places[index]):
			var is_changed := shut and _is_near(shut, places[index], blocks)
			_spread(index, [{}, {}, {}, {}] if is_changed else _moves)
		index += 1
		if index == places.size():
			_follow_links()
	_capsule.mask &= ~shut


## Whether a place lies within `reach` of `point` seen from above, and on its storey.
func comes_to(point: Vector3, reach: float) -> bool:
	return _find(point, reach) >= 0


## The places on a shortest walk from the start to `point`. It is empty unless it `comes_to` it.
func route_to(point: Vector3, reach: float) -> Array[Vector3]:
	var route: Array[Vector3] = []
	var index := _find(point, reach)
	while index >= 0:
		route.append(places[index])
		index = _sources[index]
	route.reverse()
	return route


func _find(point: Vector3, reach: float) -> int:
	var around := range(-ceili(reach / _stride), ceili(reach / _stride) + 1)
	var middle := _square(point)
	for y: int in [0, -1, 1]:
		for x: int in around:
			for z: int in around:
				var index: int = _squares.get(middle + Vector3i(x, y, z), -1)
				var gap := places[index] - point
				if index >= 0 and absf(gap.y) < 0.75 and Vector2(gap.x, gap.z).length() <= reach:
					return index
	return -1


func _spread(index: int, moves: Array) -> void:
	var feet := places[index]
	var square := _square(feet)
	for way in 4:
		if _squares.has(square + WAYS[way]):
			continue
		if not moves[way].has(feet):
			moves[way][feet] = _move(feet, square, WAYS[way])
		var next: Vector3 = moves[way][feet]
		if next == Capsule.BARRED or _is_wrong_way(feet, next):
			continue
		if next.y <= _capsule.abyss:
			falls.append(feet)
		else:
			_add(next, index)


func _add(place: Vector3, source: int) -> void:
	if not _squares.has(_square(place)):
		_squares[_square(place)] = places.size()
		places.append(place)
		_sources.append(source)


func _follow_links() -> void:
	for link in links:
		var source := _find(link[0], LINK_REACH)
		var end := Vector3(link[1].x, _capsule.ground(link[1]), link[1].z)
		if source >= 0 and absf(end.y - link[1].y) < 0.75 and _capsule.fits(end):
			_add(end, source)


func _is_wrong_way(feet: Vector3, next: Vector3) -> bool:
	for door in one_way:
		if one_way[door].has_point(feet) and (feet * door).z < 0 and (next * door).z >= 0:
			return true
	return false


## Whether a move from `feet`, or the fall after it, may meet something on `layers`.
func _is_near(layers: int, feet: Vector3, blocks: Dictionary) -> bool:
	var block := (feet / BLOCK).floor()
	if block not in blocks:
		var box := AABB(block * BLOCK, Vector3.ONE * BLOCK).grow(2 * _stride + _capsule.radius)
		box.size.y += _capsule.height
		box = box.expand(Vector3(feet.x, _capsule.abyss, feet.z))
		blocks[block] = _capsule.finds(layers, box)
	return blocks[block]


## It keeps to the grid where it can. Leaving it finds the openings that lie between two lines.
func _move(feet: Vector3, square: Vector3i, way: Vector3i) -> Vector3:
	var target := _start + Vector3(square + way) * _stride
	var next := _capsule.walk(feet, target)
	if next != Capsule.BARRED:
		return next
	var ahead := Vector3(way) * (target - feet).dot(way)
	if Vector2(target.x - feet.x - ahead.x, target.z - feet.z - ahead.z).length() > 0.01:
		next = _capsule.walk(feet, feet + ahead)
		if next != Capsule.BARRED:
			return next
	var aside := _capsule.sidestep(feet, feet + ahead)
	if aside == Vector3.ZERO:
		return Capsule.BARRED
	next = _capsule.walk(feet, feet + aside)
	if next == Capsule.BARRED or next.y <= _capsule.abyss:
		return next
	return _capsule.walk(next, next + ahead)


func _square(place: Vector3) -> Vector3i:
	return Vector3i(((place - _start) / Vector3(_stride, 1, _stride)).round())
