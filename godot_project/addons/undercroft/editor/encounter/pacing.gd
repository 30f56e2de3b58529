@tool
## Works out the threat and reward of a level's rooms, in the order of its route.

const RoomCosts := preload("room_costs.gd")


## The rooms that have a mission node or a spawn, in the order in which the route first reaches
## them. The rooms of a branch follow the room where the branch leaves the route.
static func along_route(level: GeneratedLevel, evolver: RoomEvolver) -> Array[RoomCosts]:
	var rooms: Array[RoomCosts] = []
	for each: GeneratedRoom in level.get_rooms():
		rooms.append(RoomCosts.new(each, evolver))
	var costs := _costs(evolver)
	for spawn: RoomSpawn in level.get_spawns():
		rooms[spawn.room].add(spawn, costs)
	var route := level.get_solution_route()
	if route.is_empty():
		route = [level.get_start_room().id]
	for id: int in route:
		rooms[id].is_on_route = true

	var ordered: Array[RoomCosts] = []
	var seen: Dictionary[int, bool] = {}
	for first: int in route:
		var pending: Array[int] = [first]
		while pending:
			var next := rooms[pending.pop_back()]
			if seen.has(next.room.id):
				continue
			seen[next.room.id] = true
			if next.room.node >= 0 or next.contents:
				ordered.append(next)
			for id: int in next.room.neighbors:
				if not rooms[id].is_on_route:
					pending.append(id)
	return ordered


static func _costs(evolver: RoomEvolver) -> Dictionary[String, float]:
	var costs: Dictionary[String, float] = {}
	if evolver and evolver.table:
		for entry: SpawnEntry in evolver.table.entries:
			if entry:
				costs[entry.id.strip_edges()] = entry.cost
	return costs
