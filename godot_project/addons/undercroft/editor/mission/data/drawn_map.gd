@tool
extends RefCounted
## Reads and changes the drawn map in a grammar's data.

const GrammarDraft := preload("grammar_draft.gd")

## These symbols are offered besides the grammar's own. Each is added to the grammar when it is
## first used.
const PRESETS: Dictionary[String, Dictionary] = {
	"entrance": {},
	"normal": {},
	"key": {"grants": "key"},
	"treasure": {},
	"shop": {},
	"boss": {"gate": true, "spawn": "boss"},
	"goal": {},
	"locked": {"door": "two_way", "needs": "key", "spends": true},
	"one_way": {"door": "one_way"},
	"shortcut": {"door": "shortcut"},
	"hidden": {"door": "secret"},
}
## The distance between arranged rooms.
const SPACING := Vector2(270, 130)

var data: Dictionary
## The symbol of each room, by the room's name.
var rooms: Dictionary
## Each door is a list of the names of two rooms, and perhaps a symbol.
var doors: Array


func _init(grammar: Dictionary) -> void:
	data = grammar
	rooms = GrammarDraft.read(data, "rooms", {})
	doors = GrammarDraft.read(data, "doors", [])


## The data of a new map, which has two rooms.
static func blank() -> Dictionary:
	return {
		"version": 2,
		"start": "entrance",
		"symbols": {"entrance": {}, "goal": {}},
		"rooms": {"entrance": "entrance", "goal": "goal"},
		"doors": [],
		"positions": {"entrance": [0, 0], "goal": [2 * SPACING.x, 0]},
	}


## Whether every room and door has the right form. If one does not, an edit would lose part of it.
func is_editable() -> bool:
	var is_text := func(value: Variant) -> bool: return value is String
	var is_door := func(door: Variant) -> bool:
		return door is Array and door.size() in [2, 3] and door.all(is_text)
	var has_list := data.get("doors", []) is Array
	return not rooms.is_empty() and rooms.values().all(is_text) and has_list and doors.all(is_door)


func traits_of(symbol: String) -> Dictionary:
	return GrammarDraft.read(data, "symbols", {}).get(symbol, PRESETS.get(symbol, {}))


## The symbols that a room can have or, with `for_doors`, that a door can have.
func choices(for_doors: bool) -> Array:
	var all: Array = GrammarDraft.read(data, "symbols", {}).merged(PRESETS).keys()
	return all.filter(func(it: String) -> bool: return traits_of(it).has("door") == for_doors)


## Where each room stands. Those that have no position yet are arranged.
func positions() -> Dictionary[String, Vector2]:
	var known: Dictionary = GrammarDraft.read(data, "positions", {})
	var is_number := func(value: Variant) -> bool: return value is float or value is int
	var found: Dictionary[String, Vector2] = {}
	for room: String in rooms:
		var place: Array = GrammarDraft.read(known, room, [])
		if place.size() == 2 and place.all(is_number):
			found[room] = Vector2(place[0], place[1])
	if found.size() < rooms.size():
		found.merge(_arranged())
	return found


func move(places: Dictionary[String, Vector2]) -> void:
	var all := positions().merged(places, true)
	data.positions = {}
	for room: String in rooms:
		data.positions[room] = [roundi(all[room].x), roundi(all[room].y)]


## Returns the new room's name.
func add_room(place: Vector2) -> String:
	var places := positions()
	var number := 1
	while "room %d" % number in rooms:
		number += 1
	var room := "room %d" % number
	set_symbol(room, "normal")
	places[room] = place
	move(places)
	return room


func set_symbol(room: String, symbol: String) -> void:
	rooms[room] = _declared(symbol)


## Changes nothing if the new name is empty or taken.
func rename(old: String, new: String) -> void:
	if new.is_empty() or new in rooms:
		return
	var places := positions()
	places[new] = places[old]
	var before := rooms.duplicate()
	rooms.clear()
	for room: String in before:
		rooms[new if room == old else room] = before[room]
	for door: Array in doors:
		for end in 2:
			door[end] = new if door[end] == old else door[end]
	if str(data.get("start")) == old:
		data.start = new
	move(places)


## One room always stays, because a map needs one.
func remove_rooms(names: Array) -> void:
	var places := positions()
	for room: String in names.slice(0, rooms.size() - 1):
		rooms.erase(room)
		doors.assign(doors.filter(func(door: Array) -> bool: return room not in door.slice(0, 2)))
	if data.get("start") not in rooms:
		data.start = rooms.keys()[0]
	move(places)


func add_door(from: String, to: String) -> void:
	if from != to and [from, to] not in doors and [to, from] not in doors:
		doors.append([from, to])
		data.doors = doors


## Sets a door's symbol. An empty symbol makes it a plain door.
func set_door(index: int, symbol: String) -> void:
	doors[index] = doors[index].slice(0, 2) + ([_declared(symbol)] if symbol else [])


func reverse_door(index: int) -> void:
	doors[index] = [doors[index][1], doors[index][0]] + doors[index].slice(2)


func _declared(symbol: String) -> String:
	(data.get_or_add("symbols", {}) as Dictionary).get_or_add(symbol, traits_of(symbol).duplicate())
	return symbol


func _arranged() -> Dictionary[String, Vector2]:
	var names := rooms.keys()
	var pairs: Array[Vector2i] = []
	# Rooms that doors join share a number here. Each separate part is arranged beside the first
	# room.
	var parts := range(names.size())
	var links := doors + names.map(func(room: String) -> Array: return [names[0], room])
	for index in links.size():
		var pair := Vector2i(names.find(links[index][0]), names.find(links[index][1]))
		if pair.x >= 0 and pair.y >= 0 and (index < doors.size() or parts[pair.x] != parts[pair.y]):
			pairs.append(pair)
			var joined := [parts[pair.x], parts[pair.y]]
			parts = parts.map(func(part: int) -> int: return joined[0] if part in joined else part)
	var points := MissionGrammar._arrange(names.size(), pairs)
	var bounds := Rect2()
	for point in points:
		bounds = bounds.expand(point)
	var places: Dictionary[String, Vector2] = {}
	for index in names.size():
		# The panel is wider than it is high.
		var point := points[index].orthogonal() if bounds.size.y > bounds.size.x else points[index]
		places[names[index]] = point * SPACING
	return places
