@tool
extends RefCounted
## The threat and reward that one room of a level holds, and how much of each it may hold.

enum Budget { THREAT, REWARD }

const BUDGETS: Dictionary[String, Budget] = {
	"enemy": Budget.THREAT,
	"trap": Budget.THREAT,
	"treasure": Budget.REWARD,
}

var room: GeneratedRoom
var is_on_route := false
## The cost of the room's spawns, for each budget. Without a spawn table, each spawn costs 1.
var spent: Array[float] = [0.0, 0.0]
## The value of each budget's curve at the room's progress, or NAN if there is no curve.
var allowed: Array[float] = [NAN, NAN]
## The number of spawns of each variant or kind.
var contents: Dictionary[String, int] = {}


func _init(of_room: GeneratedRoom, evolver: RoomEvolver) -> void:
	room = of_room
	# A `return` in `_init` makes Godot leak the script at exit.
	if evolver and evolver.table:
		_read_curves(evolver)


func _read_curves(evolver: RoomEvolver) -> void:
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
