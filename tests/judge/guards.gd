extends RefCounted
## What a lock is meant to guard, by a level's list of doors and by its mission.

const DIRECTED := ["one_way", "shortcut"]


## The ids of the rooms that can be reached without the doors `shut`, nearest to the start first.
static func rooms_without(level: GeneratedLevel, shut: Array) -> Array:
	var links := []
	for door in level.get_doors():
		if door.id not in shut:
			links.append([door.rooms[0], door.rooms[1]])
			if door.kind not in DIRECTED:
				links.append([door.rooms[1], door.rooms[0]])
	return _joined([level.get_start_room().id], links)


## The ids of the rooms that tight edges join to the rest of the mission only through `lock`.
static func rooms_behind(level: GeneratedLevel, lock: int) -> Array:
	var mission := level.mission
	var roots := range(mission.get_node_count())
	var links := []
	for edge in mission.get_edges():
		if edge.kind == "tight":
			roots.erase(edge.to)
			if lock not in [edge.from, edge.to]:
				links += [[edge.from, edge.to], [edge.to, edge.from]]
	var before := _joined(roots + [lock, mission.get_root()], links)
	var is_behind := func(room): return room.node >= 0 and room.node not in before
	return level.get_rooms().filter(is_behind).map(func(room): return room.id)


static func _joined(starts: Array, links: Array) -> Array:
	var found := starts.duplicate()
	var index := 0
	while index < found.size():
		for link: Array in links:
			if link[0] == found[index] and link[1] not in found:
				found.append(link[1])
		index += 1
	return found
