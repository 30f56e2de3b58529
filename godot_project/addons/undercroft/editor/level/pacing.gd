@tool
## What each room of a level holds, and what it may hold.

enum Budget { THREAT, REWARD }

const BUDGETS: Dictionary[String, Budget] = {
	"enemy": Budget.THREAT,
	"trap": Budget.THREAT,
	"treasure": Budget.REWARD,
}


class RoomCosts:
	var room: GeneratedRoom
	var is_on_route := false
	## By budget. Without a table, each object counts as 1.
	var spent: Array[float] = [0.0, 0.0]
	## By budget: the curve at the room's progress, or NAN if there is none.
	var allowed: Array[float] = [NAN, NAN]
	## How many there are of each variant or kind.
	var contents: Dictionary[String, int] = {}

	func _init(of_room: GeneratedRoom, evolver: RoomEvolver) -> void:
		room = of_room
		if not evolver or not evolver.table:
			return
		for budget: Budget in Budget.values():
			var curve := evolver.threat if budget == Budget.THREAT else evolver.reward
			if curve and curve.point_count > 0:
				var along := lerpf(curve.min_domain, curve.max_domain, room.progress)
				allowed[budget] = maxf(curve.sample(along), 0.0)

	func describe() -> String:
		var title := room.scene.get_file().get_basename()
		var place := "" if is_on_route else ", off the route"
		var lines: Array[String] = ["%d: %s, progress %.2f%s" % [room.id, title, room.progress, place]]
		for budget: Budget in Budget.values():
			var line := "%s %s" % [Budget.find_key(budget).capitalize(), String.num(spent[budget], 2)]
			if not is_nan(allowed[budget]):
				line += " of " + String.num(allowed[budget], 2)
			lines.append(line)
		for what: String in contents:
			lines.append("%d × %s" % [contents[what], what])
		return "\n".join(lines)

	func add(spawn: RoomSpawn, costs: Dictionary[String, float]) -> void:
		var what := spawn.variant if spawn.variant else spawn.kind
		contents[what] = contents.get(what, 0) + 1
		if spawn.mission_node < 0 and BUDGETS.has(spawn.kind):
			spent[BUDGETS[spawn.kind]] += costs.get(spawn.variant, 1.0)


## The rooms that stand for a node or hold something, as the route first comes to them. Each side
## branch follows the room that it leaves the route at.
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
