extends RefCounted
## Every order in which a level's doors can be passed and its keys picked up.
##
## A state is a room, the keys that were taken and the doors that were opened. The last two are sets
## of bits, by a key's place in `_keys` and by `_bits`.

var _level: GeneratedLevel
var _keys: Array[RoomSpawn]
## From a door's id to the lock that stands in it.
var _locks := {}
## From the mission node of each lock, shortcut and secret door to its bit.
var _bits := {}
## From a room's id to its doors.
var _doors := {}


func _init(level: GeneratedLevel) -> void:
	_level = level
	_keys = level.get_spawns("key")
	for lock in level.get_spawns("lock"):
		_locks[lock.door] = lock
		_bits.get_or_add(lock.mission_node, 1 << _bits.size())
	for door in level.get_doors():
		if door.kind in ["shortcut", "secret"]:
			_bits.get_or_add(door.mission_node, 1 << _bits.size())
		for room in door.rooms:
			_doors.get_or_add(room, []).append(door)


## A room in which the player can be left with no way to the goal but through a secret door, or -1.
func trap() -> int:
	var states := [Vector3i(_level.get_start_room().id, 0, 0)]
	var sources := {states[0]: []}
	for state: Vector3i in states:
		for move: Array in _moves(state):
			if move[0] not in sources:
				states.append(move[0])
			sources.get_or_add(move[0], []).append_array([] if move[1] else [state])
	var goal := _level.get_goal_room().id
	var winning := states.filter(func(state): return state.x == goal)
	for state: Vector3i in winning:
		winning.append_array(sources.get(state, []))
		sources.erase(state)
	return sources.keys()[0].x if sources else -1


## Each state that one move leads to, and whether that move finds a secret door.
func _moves(state: Vector3i) -> Array:
	var moves := []
	for index in _keys.size():
		if _keys[index].room == state.x:
			moves.append([Vector3i(state.x, state.y | 1 << index, state.z), false])
	for door: GeneratedDoor in _doors.get(state.x, []):
		var side := door.rooms.find(state.x)
		var opened: int = _bits.get(door.mission_node, 0)
		if side == 1 and (door.kind == "one_way" or (door.kind == "shortcut" and not state.z & opened)):
			continue
		var lock: RoomSpawn = _locks.get(door.id)
		if lock:
			opened |= _bits[lock.mission_node]
			if not state.z & _bits[lock.mission_node] and _held(lock, state) < lock.keys_needed:
				continue
		var is_finding: bool = door.kind == "secret" and not state.z & _bits[door.mission_node]
		moves.append([Vector3i(door.rooms[1 - side], state.y, state.z | opened), is_finding])
	return moves


func _held(lock: RoomSpawn, state: Vector3i) -> int:
	var held := 0
	for index in _keys.size():
		var key := _keys[index]
		held += int(state.y >> index & 1 and key.mission_node in lock.keys and key.item == lock.item)
	for node: int in _bits if lock.spends else {}:
		held -= int(state.z & _bits[node] and _level.mission.get_needs(node) == lock.item)
	return held
