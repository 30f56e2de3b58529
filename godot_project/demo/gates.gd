extends Node3D
## Closes the rooms of the mission's gates. Bars block every way forward until the room's enemies
## are beaten. The way back stays open.

signal opened

const Barrier := preload("actors/barrier.gd")
const BARS := preload("actors/bars.tscn")

## The room from which the player came into the one that they are in.
var came_from := -1

var _level: GeneratedLevel
var _enemies_left: Dictionary[int, int] = {}
var _barred_room := -1
var _last_room := -1


func watch(level: GeneratedLevel) -> void:
	_level = level
	_enemies_left.clear()
	_barred_room = -1
	_last_room = -1
	came_from = -1
	for bars in get_children():
		bars.free()
	for spawn in level.get_spawns():
		var node := level.get_room(spawn.room).node
		var is_alive := spawn.kind in ["enemy", "boss"] and not spawn.consumed
		if is_alive and node >= 0 and level.mission.is_gate(node):
			_enemies_left[spawn.room] = _enemies_left.get(spawn.room, 0) + 1


## Call this when the player enters a room. Returns whether bars now close that room.
func enter(room: GeneratedRoom) -> bool:
	if _last_room >= 0:
		came_from = _last_room
	_last_room = room.id
	if _enemies_left.get(room.id, 0) == 0:
		return false
	_raise_bars()
	_barred_room = room.id
	for door in _level.get_doors():
		if room.id in door.rooms and came_from not in door.rooms:
			var inside := door.rooms.find(room.id)
			var foot := _level.cell_to_world(door.cells[inside])
			var bars: Barrier = BARS.instantiate()
			add_child(bars)
			bars.look_at_from_position(
				foot, foot * 2.0 - _level.cell_to_world(door.cells[1 - inside])
			)
	return true


func on_defeated(room: int) -> void:
	_enemies_left[room] = maxi(_enemies_left.get(room, 0) - 1, 0)
	if _enemies_left[room] == 0 and room == _barred_room:
		_raise_bars()
		opened.emit()


func _raise_bars() -> void:
	for bars: Barrier in get_children():
		if not bars.is_open:
			bars.open()
