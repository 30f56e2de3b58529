@tool
## Finds a walk through a level, cell by cell, that collects the keys and ends at the goal.

## From how many of its two rooms the walk may use a door of each kind. For other kinds it is 2.
const USABLE_ENDS: Dictionary[String, int] = {"secret": 0, "one_way": 1}


## The cells of the walk, in order.
static func cells_of(level: GeneratedLevel) -> Array[Vector3i]:
	var steps := AStar3D.new()
	var ids: Dictionary[Vector3i, int] = {}
	var rooms := level.get_solution_route()
	var doors := _usable_doors(level)
	var cells: Array[Vector3i] = []
	var from := level.world_to_cell(level.get_start_position())
	for index: int in rooms.size():
		# Each two cells of this list are one step that the player can take.
		var pairs: Array[Vector3i] = level._get_steps(rooms[index])
		for cell: Vector3i in pairs + [from]:
			steps.add_point(ids.get_or_add(cell, ids.size()), cell)
		for first: int in range(0, pairs.size(), 2):
			steps.connect_points(ids[pairs[first]], ids[pairs[first + 1]], false)
		var next := rooms[index + 1] if index + 1 < rooms.size() else -1
		var door: GeneratedDoor = doors.get(Vector2i(rooms[index], next))
		var exit := [door.cells[door.rooms.find(rooms[index])]] if door else []
		for to: Vector3i in _key_and_goal_cells(level, rooms[index]) + exit:
			for point: Vector3 in steps.get_point_path(ids[from], ids[to]):
				cells.append(Vector3i(point))
			from = to
		from = door.cells[door.rooms.find(next)] if door else from
	return cells


## The doors, by the ids of the room that the walk leaves and the room that it enters.
static func _usable_doors(level: GeneratedLevel) -> Dictionary[Vector2i, GeneratedDoor]:
	var doors: Dictionary[Vector2i, GeneratedDoor] = {}
	for door: GeneratedDoor in level.get_doors():
		for end: int in USABLE_ENDS.get(door.kind, 2):
			doors[Vector2i(door.rooms[end], door.rooms[1 - end])] = door
	return doors


static func _key_and_goal_cells(level: GeneratedLevel, room: int) -> Array:
	var is_here := func(spawn: RoomSpawn) -> bool: return spawn.room == room
	var spawns := (level.get_spawns("key") + level.get_spawns("goal")).filter(is_here)
	return spawns.map(func(spawn: RoomSpawn) -> Vector3i: return spawn.cell)
