extends RefCounted
## Checks a level's guarantees by walking the cells that are really in its GridMaps.
##
## It shares nothing with the library: roles come from the items' names, sides from the engine's
## rotations, rooms from their scenes, and locks from the spawns that a game would get.

const SIDES: Array[Vector3i] = [Vector3i.FORWARD, Vector3i.LEFT, Vector3i.BACK, Vector3i.RIGHT]
const UP := Vector3i.UP

var faults: Array[String] = []

var _floors := {}
var _blocks := {}
## From a cell to the side that its stairs climb toward.
var _stairs := {}
## From a cell to a bit for each side that a wall bars.
var _walls := {}
var _owners := {}
## From a cell and a side to the mission node whose lock bars it.
var _locks := {}
## For each room, the steps that lead into another: that room, and the locks in the way.
var _exits: Array[Array] = []
var _saved: Dictionary
var _nodes: Array


## `spaces` keeps what has been read of each room scene, from one level to the next.
## With `has_locks` off, the level is walked as if its lock scenes were missing.
func _init(level: GeneratedLevel, maps: Array[Node], spaces: Dictionary, has_locks := true) -> void:
	_saved = JSON.parse_string(level.to_json())
	_nodes = _saved.mission.nodes
	for map: GridMap in maps:
		_read(map)
	_place_rooms(spaces)
	for lock in level.get_spawns("lock") if has_locks else []:
		var out := Vector3i(lock.transform.basis.z.round())
		var along := Vector3i(lock.transform.basis.x.round())
		for index in lock.opening.x:
			var offset := index - (lock.opening.x >> 1)
			_locks[[lock.cell + along * offset, out]] = lock.mission_node
	_walk(level.get_spawns("start")[0].cell)
	if faults.is_empty():
		_check_doors()
		_check_gates()


func _read(map: GridMap) -> void:
	var sides: Array[int] = []
	for index in 24:
		var basis := map.get_basis_with_orthogonal_index(index)
		sides.append(SIDES.find(Vector3i(-basis.z)) if basis.y == Vector3.UP else -1)
	for id in map.mesh_library.get_item_list():
		var role := map.mesh_library.get_item_name(id).get_slice("_", 0)
		if role not in ["floor", "block", "stairs", "wall"]:
			continue
		for cell in map.get_used_cells_by_item(id):
			var side := sides[map.get_cell_item_orientation(cell)]
			if role == "block":
				_blocks[cell] = true
			elif role == "wall" and side >= 0:
				_walls[cell] = _walls.get(cell, 0) | 1 << side
			elif side >= 0:
				(_floors if role == "floor" else _stairs)[cell] = side


func _place_rooms(spaces: Dictionary) -> void:
	var rooms_of_node := {}
	for room: Dictionary in _saved.rooms:
		if room.scene not in spaces:
			spaces[room.scene] = _space_of(load(room.scene))
		var origin := Vector3i(room.cell[0], room.cell[1], room.cell[2])
		var id := int(room.id)
		var space: Array[Vector3i] = spaces[room.scene][room.turns]
		var before := _owners.size()
		for cell in space:
			_owners[origin + cell] = id
		if _owners.size() != before + space.size():
			faults.append("room %d shares a cell" % id)
		if room.node != null:
			rooms_of_node[int(room.node)] = rooms_of_node.get(int(room.node), 0) + 1
		_exits.append([])
	for node in _nodes.size():
		if rooms_of_node.get(node) != 1:
			faults.append("node %d has not exactly one room" % node)


## Under each turn, the scene's cells and the air from each column's lowest cell to the room's top.
static func _space_of(scene: PackedScene) -> Array:
	var room := scene.instantiate()
	var lowest := {}
	var top := -1000
	for map: GridMap in room.find_children("*", "GridMap"):
		for cell in map.get_used_cells():
			var column := Vector2i(cell.x, cell.z)
			lowest[column] = mini(lowest.get(column, cell.y), cell.y)
			top = maxi(top, cell.y)
	room.free()
	var turned := []
	for turns in 4:
		var cells: Array[Vector3i] = []
		for column: Vector2i in lowest:
			for y in range(lowest[column], top + 1):
				var cell := Vector3(column.x, y, column.y).rotated(Vector3.UP, turns * PI / 2)
				cells.append(Vector3i(cell.round()))
		turned.append(cells)
	return turned


func _is_walkable(cell: Vector3i) -> bool:
	return cell not in _blocks and (cell in _floors or cell in _stairs or cell - UP in _blocks)


## Floods each room from the first cell by which it is entered. A room that this does not carry
## from each of its doors to every other is at fault, so afterwards rooms can stand for their cells.
func _walk(start: Vector3i) -> void:
	var seen := {}
	var entered := {}
	var entries: Array[Vector3i] = [start]
	while not entries.is_empty():
		var entry: Vector3i = entries.pop_back()
		if entry in seen:
			continue
		var room: int = _owners[entry]
		if room in entered:
			faults.append("room %d is cut in two at %s" % [room, entry])
		entered[room] = true
		seen[entry] = true
		var pending: Array[Vector3i] = [entry]
		while not pending.is_empty():
			var from: Vector3i = pending.pop_back()
			for side in 4:
				var to := _step(from, side, room)
				if to == from:
					continue
				if _owners[to] != room:
					var locks := [[from, SIDES[side]], [to, -SIDES[side]]].map(_lock_at)
					_exits[room].append([_owners[to], locks.filter(func(id): return id != null)])
					entries.append(to)
				elif to not in seen:
					seen[to] = true
					pending.append(to)
	if entered.size() != _exits.size():
		faults.append("%d of %d rooms can be reached" % [entered.size(), _exits.size()])


func _lock_at(way: Array) -> Variant:
	return _locks.get(way)


## Where a step leads, which is `from` if it is barred.
func _step(from: Vector3i, side: int, room: int) -> Vector3i:
	var back := (side + 2) % 4
	var climb: int = _stairs.get(from, -1)
	var to := from + SIDES[side] + (UP if climb == side else Vector3i.ZERO)
	if _walls.get(from, 0) >> side & 1 or _walls.get(to, 0) >> back & 1 or to in _blocks:
		return from
	if climb >= 0 and climb % 2 != side % 2:
		return to if _stairs.get(to) == climb else from
	if _is_walkable(to) and to in _owners:
		return to if _stairs.get(to, side) == side else from
	if _stairs.get(to - UP) == back:
		return to - UP
	if _owners.get(to) != room:
		faults.append("room %d opens on nothing at %s" % [room, from])
	return from


func _check_doors() -> void:
	var listed := {}
	for door: Dictionary in _saved.doors:
		listed[Vector2i(door.rooms[0], door.rooms[1])] = true
		listed[Vector2i(door.rooms[1], door.rooms[0])] = true
	var walked := {}
	for room in _exits.size():
		for exit: Array in _exits[room]:
			walked[Vector2i(room, exit[0])] = true
	if walked != listed:
		faults.append("the ways between rooms are not the listed doors")


func _check_gates() -> void:
	var keys := _nodes.map(_keys_of)
	if _completed(-1, keys).size() != _nodes.size():
		faults.append("some room cannot be completed")
	for gate: Dictionary in _nodes.filter(func(node): return node.get("gate", false)):
		var allowed := _allowed(gate.id, keys)
		for node: int in _completed(gate.id, keys):
			if node not in allowed:
				faults.append("node %d can be completed with gate %d shut" % [node, gate.id])


## The nodes that open a lock, and how many of them it takes.
func _keys_of(node: Dictionary) -> Array:
	if "needs" not in node:
		return [[], 0]
	var all := range(_nodes.size()).filter(func(id): return _nodes[id].get("grants") == node.needs)
	var own := []
	for edge: Dictionary in _saved.mission.edges:
		if edge.to == node.id and edge.kind != "inhibit" and int(edge.from) in all:
			own.append(int(edge.from))
	return [all, 1] if own.is_empty() else [own, own.size()]


static func _opens(keys: Array, done: Dictionary) -> bool:
	return keys[1] == 0 or keys[0].filter(func(id): return id in done).size() >= keys[1]


## The nodes that a player can complete with one shut. A gate that is no lock bars its whole room.
func _completed(shut: int, keys: Array) -> Dictionary:
	var done := {}
	var reached := {}
	var waiting: Array = [[_owners[_start_cell()], []]]
	var count := -1
	while count != reached.size() + done.size():
		count = reached.size() + done.size()
		var pending := waiting
		waiting = []
		while not pending.is_empty():
			var way: Array = pending.pop_back()
			var room: int = way[0]
			if room in reached:
				continue
			if not way[1].all(func(lock): return lock != shut and _opens(keys[lock], done)):
				waiting.append(way)
				continue
			reached[room] = true
			var node: Variant = _saved.rooms[room].node
			if node != shut or keys[shut][1] > 0:
				pending.append_array(_exits[room])
		for room: int in reached:
			var node: Variant = _saved.rooms[room].node
			if node != null and node != shut and _opens(keys[node], done):
				done[int(node)] = true
	return done


func _start_cell() -> Vector3i:
	var cell: Array = _saved.spawns.filter(func(spawn): return spawn.kind == "start")[0].cell
	return Vector3i(cell[0], cell[1], cell[2])


## The nodes that the mission allows with one shut.
func _allowed(shut: int, keys: Array) -> Dictionary:
	var loose := _nodes.map(func(_node): return [])
	var tight := _nodes.map(func(_node): return [])
	var has_tight_parent := {}
	for edge: Dictionary in _saved.mission.edges:
		if edge.kind == "loose":
			loose[edge.to].append(int(edge.from))
		elif edge.kind == "tight":
			tight[edge.to].append(int(edge.from))
			tight[edge.from].append(int(edge.to))
			has_tight_parent[int(edge.to)] = true
	var allowed := {}
	var is_allowed := func(id): return id in allowed
	var count := -1
	while count != allowed.size():
		count = allowed.size()
		for node in _nodes.size():
			if node == shut or node in allowed or not loose[node].all(is_allowed):
				continue
			var is_joined: bool = node not in has_tight_parent or tight[node].any(is_allowed)
			if is_joined and _opens(keys[node], allowed):
				allowed[node] = true
	return allowed
