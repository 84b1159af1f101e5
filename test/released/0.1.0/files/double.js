function double(number) {
  return number * 2
}

function doubleAll(numbers) {
  return numbers.map(double)
}

module.exports = { doubleAll }
