extends RefCounted
## The floor plan of a room, in square tiles. Each kit builds the same plans in its own way.
##
## A side is a number of quarter turns: north, west, south, east. An edge is a tile and a side.

const Plan := preload("plan.gd")
const SIDES := ["North", "West", "South", "East"]
const STEPS: Array[Vector3i] = [Vector3i.FORWARD, Vector3i.LEFT, Vector3i.BACK, Vector3i.RIGHT]

var title: String
var symbols: Array
var is_corridor: bool
var tiles: Array[Vector3i] = []
## From a side to the tile that has a doorway there.
var doors := {}


## `rows` has a word for each tile: "." for floor, "-" for none, or the initials of its doorways.
func _init(named: String, stands_for: Array, rows: Array, corridor := false) -> void:
	title = named
	symbols = stands_for
	is_corridor = corridor
	for z in rows.size():
		var words: PackedStringArray = rows[z].split(" ", false)
		for x in words.size():
			if words[x] != "-":
				tiles.append(Vector3i(x, 0, z))
			for side in 4:
				if SIDES[side][0] in words[x]:
					doors[side] = Vector3i(x, 0, z)


static func rooms() -> Array:
	return [
		Plan.new("hall", ["normal"], [". N .", "W . E", ". S ."]),
		Plan.new("ell", ["normal", "key"], ["N . -", ". . E", "W . S"]),
		Plan.new("chamber", ["entrance", "key", "lock", "goal"], ["N E", ". S"]),
		Plan.new("suite", ["normal"], [". N - .", "W . . E", ". S - ."]),
	]


static func corridors() -> Array:
	return [
		Plan.new("straight", [], ["NS"], true),
		Plan.new("bend", [], ["ES"], true),
		Plan.new("junction", [], ["WES"], true),
		Plan.new("passage", [], ["N", "S"], true),
	]


static func turn(side: int) -> Basis:
	return Basis(Vector3.UP, side * PI / 2)


## The same room with each tile cut into `times` x `times`. A doorway stays one tile wide.
func divided(times: int) -> Plan:
	var made := Plan.new(title, symbols, [], is_corridor)
	for tile in tiles:
		for x in times:
			for z in times:
				made.tiles.append(tile * times + Vector3i(x, 0, z))
	for side: int in doors:
		var middle := Vector3i(times >> 1, 0, times >> 1)
		var last := Vector3i(times - 1, 0, times - 1)
		made.doors[side] = (
			doors[side] * times + (middle + STEPS[side] * times).clamp(Vector3i(), last)
		)
	return made


func has_door(tile: Vector3i, side: int) -> bool:
	return side in doors and doors[side] == tile


## Each `[tile, side]` where the floor ends.
func edges() -> Array:
	var found := []
	for tile in tiles:
		for side in 4:
			if tile + STEPS[side] not in tiles:
				found.append([tile, side])
	return found


## The tiles that touch the floor from outside, at an edge or a corner.
func ring() -> Array:
	var found := {}
	for tile in tiles:
		for x in [-1, 0, 1]:
			for z in [-1, 0, 1]:
				found[tile + Vector3i(x, 0, z)] = true
	return found.keys().filter(func(tile): return tile not in tiles)
