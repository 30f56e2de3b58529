extends RefCounted
## Every place that a capsule can get to from a start, about one to each square of a grid.

const Capsule := preload("capsule.gd")
const WAYS: Array[Vector3i] = [Vector3i.FORWARD, Vector3i.LEFT, Vector3i.BACK, Vector3i.RIGHT]
## The side of the cubes in which it looks for what has been shut, in metres.
const BLOCK := 2.0
## How near the capsule must come to the end of a link to use it, in metres.
const LINK_REACH := 1.25
## A jump also starts from every this many squares, to get onto what hangs overhead.
const SPARSE := 3

var capsule: Capsule
## Whether the capsule uses its jump, if it has one.
var jumps := true
## Whether it jumps from every place, in 16 directions and at three heights. That is slow.
var is_thorough := false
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

var _start: Vector3
var _stride: float
## From a square, with its height in metres, to the index of the place in it.
var _squares := {}
## For each place, the index of the one that it was reached from.
var _sources := PackedInt32Array()
## For each way, from a place to where that way leads if nothing is shut. Later floods reuse it.
var _moves := [{}, {}, {}, {}]
## From a place to its jumps if nothing is shut, each a list of places in the air and under them.
var _leaps := {}
## For each place, the index of the first of its floor. A drop, a jump or a link starts a new floor.
var _floors := PackedInt32Array()
## The places beside an obstacle or a ledge, each with the ways in which one lies.
var _edges := {}
## The places in the air from which it has fallen in this flood.
var _tried := {}


func _init(its_capsule: Capsule, start: Vector3, stride: float, box: AABB) -> void:
	limits = box
	capsule = its_capsule
	_start = start
	_stride = stride


## Floods afresh. What is on the collision layers `shut` stops the capsule too, in this flood alone.
func fill(shut := 0) -> void:
	capsule.mask |= shut
	_flow(_start, shut, Callable())
	capsule.mask &= ~shut


## Floods afresh from `start`, until it comes to a place that `is_wanted`. Returns whether it did.
func search(start: Vector3, is_wanted: Callable) -> bool:
	return _flow(start, 0, is_wanted)


## A flood on the same grid, which shares what this one knows of the level.
func twin() -> RefCounted:
	var made: RefCounted = get_script().new(capsule, _start, _stride, limits)
	for shared: String in ["links", "one_way", "_moves", "_leaps"]:
		made.set(shared, get(shared))
	return made


## A thorough flood on a finer grid, for the few metres around `place`.
func close_up(place: Vector3) -> RefCounted:
	var box := AABB(place, Vector3.ZERO).grow(BLOCK)
	var made: RefCounted = get_script().new(capsule, place, _stride / 2, box)
	made.is_thorough = true
	made.one_way = one_way
	return made


## The index of the first place of the floor that has the square of `place`, or -1.
func floor_at(place: Vector3) -> int:
	var index: int = _squares.get(_square(place), -1)
	var is_level := index >= 0 and absf(places[index].y - place.y) <= capsule.climb
	return _floors[index] if is_level else -1


## As `floor_at`, for the end of a link.
func floor_near(point: Vector3) -> int:
	var index := _find(point, _stride)
	return _floors[index] if index >= 0 else -1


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


## It walks as far as it can, then takes the links, and jumps only when nothing else is left.
func _flow(start: Vector3, shut: int, is_wanted: Callable) -> bool:
	places = [start]
	falls = []
	_squares = {_square(start): 0}
	_sources = [-1]
	_floors = [0]
	_edges = {}
	_tried = {}
	var blocks := [{}, {}]
	var walked := 0
	var jumped := 0
	while jumped < places.size():
		var is_walking := walked < places.size()
		var feet := places[walked if is_walking else jumped]
		if is_walking:
			if is_wanted and is_wanted.call(feet):
				return true
			if limits.has_point(feet):
				var is_changed := shut and _is_near(shut, feet, 0, blocks[0])
				_spread(walked, [{}, {}, {}, {}] if is_changed else _moves)
			walked += 1
			if walked == places.size():
				_follow_links()
		elif not jumps or capsule.jump_height <= 0:
			break
		else:
			if limits.has_point(feet):
				var is_changed := shut and _is_near(shut, feet, capsule.jump_distance, blocks[1])
				_jump(jumped, {} if is_changed else _leaps)
			jumped += 1
	return false


func _spread(index: int, moves: Array) -> void:
	var feet := places[index]
	var square := _square(feet)
	for way in 4:
		var known: int = _squares.get(square + WAYS[way], -1)
		if known >= 0 and absf(places[known].y - feet.y) <= capsule.climb:
			continue
		if not moves[way].has(feet):
			moves[way][feet] = _move(feet, square, WAYS[way])
		var next: Vector3 = moves[way][feet]
		var is_ledge := next.y < feet.y - capsule.climb - 0.01
		if next == Capsule.BARRED or is_ledge:
			_edges.get_or_add(index, []).append(way)
		if next == Capsule.BARRED or _is_wrong_way(feet, next):
			continue
		if next.y <= capsule.abyss:
			falls.append(feet)
		else:
			_add(next, index, not is_ledge)


func _jump(index: int, leaps: Dictionary) -> void:
	var feet := places[index]
	if feet not in leaps:
		leaps[feet] = _leaps_from(feet, _edges.get(index, []))
	for leap: Array in leaps[feet]:
		for step in range(0, leap.size(), 2):
			var air: Vector3 = leap[step]
			if _square(leap[step + 1]) in _squares or air.snappedf(_stride / 2) in _tried:
				continue
			_tried[air.snappedf(_stride / 2)] = true
			var landing := capsule.land(air, leap[step + 1])
			if landing == Capsule.BARRED:
				continue
			if landing.y <= capsule.abyss:
				falls.append(feet)
				return
			_add(landing, index, false)


## It jumps toward each edge, straight and at a slant. From a corner, it jumps all round.
func _leaps_from(feet: Vector3, edges: Array) -> Array:
	var eighths := {}
	for way: int in edges:
		for turn: int in [-1, 0, 1]:
			eighths[posmod(2 * way + turn, 8)] = true
	var square := _square(feet)
	var clears_head := capsule.jump_height > capsule.height - capsule.climb
	var is_sparse := square.x % SPARSE == 0 and square.z % SPARSE == 0 and clears_head
	var turns := range(8) if is_sparse or edges.size() > 1 else eighths.keys()
	if is_thorough:
		turns = range(16).map(func(sixteenth): return sixteenth / 2.0)
	var risen := capsule.rise(feet) if turns else 0.0
	var leaps := []
	for share: float in [1.0, 0.6, 0.3] if is_thorough else [1.0]:
		for turn: float in turns if risen > 0 else []:
			leaps.append(_leap(feet, Vector3.FORWARD.rotated(Vector3.UP, turn * PI / 4), share * risen))
	return leaps


func _leap(feet: Vector3, way: Vector3, risen: float) -> Array:
	var leap := []
	var last := feet
	for air in capsule.leap(feet, way, risen):
		if _is_wrong_way(last, air):
			break
		last = air
		leap += [air, capsule.floor_under(air)]
	return leap


func _add(place: Vector3, source: int, is_walk: bool) -> void:
	if not _squares.has(_square(place)):
		_squares[_square(place)] = places.size()
		_floors.append(_floors[source] if is_walk else places.size())
		places.append(place)
		_sources.append(source)


func _follow_links() -> void:
	for link in links:
		var source := _find(link[0], LINK_REACH)
		var end := Vector3(link[1].x, capsule.ground(link[1]), link[1].z)
		if source >= 0 and absf(end.y - link[1].y) < 0.75 and capsule.fits(end):
			_add(end, source, false)


func _is_wrong_way(feet: Vector3, next: Vector3) -> bool:
	for door in one_way:
		if one_way[door].has_point(feet) and (feet * door).z < 0 and (next * door).z >= 0:
			return true
	return false


## Whether a move from `feet`, a jump of length `leap`, or the fall after either, may meet something
## on `layers`.
func _is_near(layers: int, feet: Vector3, leap: float, blocks: Dictionary) -> bool:
	var block := (feet / BLOCK).floor()
	if block not in blocks:
		var box := AABB(block * BLOCK, Vector3.ONE * BLOCK).grow(2 * _stride + capsule.radius)
		box = box.grow(1.5 * leap)
		box.size.y += capsule.height + capsule.jump_height
		box = box.expand(Vector3(feet.x, capsule.abyss, feet.z))
		blocks[block] = capsule.finds(layers, box)
	return blocks[block]


## It keeps to the grid where it can. Leaving it finds the openings that lie between two lines.
func _move(feet: Vector3, square: Vector3i, way: Vector3i) -> Vector3:
	var target := _start + Vector3(square + way) * _stride
	var next := capsule.walk(feet, target)
	if next != Capsule.BARRED:
		return next
	var ahead := Vector3(way) * (target - feet).dot(way)
	if Vector2(target.x - feet.x - ahead.x, target.z - feet.z - ahead.z).length() > 0.01:
		next = capsule.walk(feet, feet + ahead)
		if next != Capsule.BARRED:
			return next
	var aside := capsule.sidestep(feet, feet + ahead)
	if aside == Vector3.ZERO:
		return Capsule.BARRED
	next = capsule.walk(feet, feet + aside)
	if next == Capsule.BARRED or next.y <= capsule.abyss:
		return next
	return capsule.walk(next, next + ahead)


func _square(place: Vector3) -> Vector3i:
	return Vector3i(((place - _start) / Vector3(_stride, 1, _stride)).round())
