extends "res://tests/test_case.gd"
## The reader against real physics, on random rooms. UNDERCROFT_ROOMS sets how many.
##
## Both sample the room, so they may differ about a passage that the agent only just fits. The
## reader must lie between a capsule that is a little clumsier than the agent and one that is a
## little nimbler.

const Capsule := preload("../judge/capsule.gd")
const Flood := preload("../judge/flood.gd")
const RandomRoom := preload("random_room.gd")
const START := Vector3(0, 0, 4.25)
## The radius, height, climb and slope of each capsule.
const AGENT := [0.4, 1.5, 0.3, 45.0]
const CLUMSY := [0.55, 1.7, 0.2, 40.0]
## The thin one gets through more, and the wide one steps across more.
const NIMBLE := [[0.27, 1.35, 0.45, 55.0], [0.4, 1.35, 0.45, 55.0]]
const JUMP := Vector2(5, 1.2)
## How far apart two places may be and still be the same, across and up.
const NEAR := Vector2(0.55, 0.45)


func test_the_reader_and_physics_agree():
	var count := OS.get_environment("UNDERCROFT_ROOMS").to_int()
	var builder: SpaceBuilder = keep(SpaceBuilder.new())
	builder.agent_jump_height = JUMP.y
	builder.agent_jump_distance = JUMP.x
	var tally := {"rooms": 0, "physics gets out": 0, "the reader gets out": 0, "jumped to": 0}
	for room_seed in count if count else 6:
		var made := RandomRoom.new(room_seed)
		var title := "room %d" % room_seed
		var read: Dictionary = made.room._inspect_for(builder)
		made.shut()
		add_child(made.room)
		for _frame in 3:
			await get_tree().physics_frame
		if check(read.has("places"), "%s: %s" % [title, read.messages]):
			_compare(read, "%s %s" % [title, made.contents], tally)
		made.room.free()
	check(tally["jumped to"] > 0, "jumps lead to places that no walk does")
	print(tally)


func _compare(read: Dictionary, title: String, tally: Dictionary) -> void:
	var walked := Array(read.places).filter(_is_inside)
	check_eq(_lacking(_stands(_flood(CLUMSY)), walked), [], "physics walks further in " + title)
	var doubted := walked
	for body: Array in NIMBLE:
		doubted = _lacking(doubted, _flood(body).places) if doubted else []
	check_eq(doubted, [], "the reader walks further in " + title)
	var jumper := _flood(AGENT, JUMP)
	var allowed := walked + Array(read.jump_places)
	check_eq(_lacking(_stands(jumper), allowed), [], "physics jumps further in " + title)
	var is_out := "out of" in str(read.messages)
	check(is_out or not jumper.falls, "only physics gets out of " + title)
	tally["rooms"] += 1
	tally["physics gets out"] += int(not jumper.falls.is_empty())
	tally["the reader gets out"] += int(is_out)
	tally["jumped to"] += int(not _lacking(jumper.places, walked).is_empty())


func _flood(body: Array, jump := Vector2.ZERO) -> Flood:
	var capsule := Capsule.new(get_viewport().world_3d, body[0], body[1], body[2])
	capsule.max_slope = deg_to_rad(body[3])
	capsule.jump_height = jump.y
	capsule.jump_distance = jump.x
	capsule.abyss = -2
	var limits := AABB(Vector3(-6, -1, -6), Vector3(12, 20, 12))
	var flood := Flood.new(capsule, START, 0.4 if jump else 0.25, limits)
	flood.fill()
	return flood


func _is_inside(place: Vector3) -> bool:
	return place.z < RandomRoom.HALF - 0.3


## The places of a flood at which the middle of the capsule is on the ground, and its legs are free.
func _stands(flood: Flood) -> Array:
	var capsule := flood.capsule
	var stands := func(place: Vector3) -> bool:
		var is_grounded := absf(capsule.ground(place) - place.y) < 0.05
		return _is_inside(place) and is_grounded and capsule.fits(place + Vector3.UP * 0.2)
	return Array(flood.places).filter(stands)


## Those of `places` that have none of `others` near them.
func _lacking(places: Array, others: Array) -> Array:
	var squares := {}
	for other: Vector3 in others:
		squares.get_or_add(_square(other), []).append(other)
	var is_lacking := func(place: Vector3) -> bool:
		var own := _square(place)
		for index: int in [4, 0, 1, 2, 3, 5, 6, 7, 8]:
			var square := own + Vector2i(index % 3 - 1, floori(index / 3.0) - 1)
			for other: Vector3 in squares.get(square, []):
				var gap := other - place
				if absf(gap.y) <= NEAR.y and Vector2(gap.x, gap.z).length() <= NEAR.x:
					return false
		return true
	return places.filter(is_lacking)


func _square(place: Vector3) -> Vector2i:
	return Vector2i(floori(place.x / NEAR.x), floori(place.z / NEAR.x))
