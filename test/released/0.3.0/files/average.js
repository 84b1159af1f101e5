function average(numbers) {
  if (numbers.length === 0) throw new Error('there are no numbers')
  return numbers.reduce((sum, number) => sum + number) / numbers.length
}
