extends "barrier.gd"
## A locked doorway. It opens for a player who comes with its own keys.

signal unlocked

const Player := preload("player.gd")

var spawn: RoomSpawn


func _on_reached(player: Player) -> void:
	if is_open:
		return
	var held := Array(spawn.keys).filter(func(key: int) -> bool: return key in player.keys)
	var item := spawn.item.capitalize()
	if held.size() < spawn.keys_needed:
		player.told.emit("Locked. Needs: %s (%d of %d)" % [item, held.size(), spawn.keys_needed])
		return
	if spawn.spends:
		player.keys.erase(held[0])
	player.told.emit("Opened with: " + item)
	unlocked.emit()
